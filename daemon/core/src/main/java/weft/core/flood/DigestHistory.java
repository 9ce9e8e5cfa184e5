package weft.core.flood;

import java.util.Arrays;
import java.util.NavigableSet;
import java.util.TreeSet;
import weft.core.net.Address;
import weft.core.time.Nanos;

/**
 * The database's latest changes. The digests that it has had tell a neighbour that is merely behind
 * from one that may have news. A digest is a sum over the records, so a missed change shows as its
 * step.
 */
final class DigestHistory {
  private static final int SIZE = 32;

  /** A record that expires can bring an old digest back, so none is trusted for long. */
  private static final long MEMORY = 5 * Nanos.SECOND;

  private static final long STEP_MEMORY = 30 * Nanos.SECOND;

  private final int[] steps = new int[SIZE];
  private final int[] digests = new int[SIZE];
  private final long[] endedAt = new long[SIZE];
  private final Address[] originators = new Address[SIZE];
  private int newest;

  DigestHistory() {
    Arrays.fill(endedAt, Nanos.LONG_AGO);
    Arrays.fill(originators, Address.ANY);
  }

  void add(Address originator, int digest, long now) {
    originators[newest] = originator;
    endedAt[newest] = now;
    steps[newest] = digest - digests[newest];
    newest = (newest + 1) % SIZE;
    digests[newest] = digest;
  }

  /** How far back a pull of recent changes can ask. It lists twice that, since floods take time. */
  long reach(long now) {
    return Math.min(MEMORY, (now - endedAt[(newest + 1) % SIZE]) / 2);
  }

  /** The nodes whose records have changed since some moment. */
  NavigableSet<Address> changedSince(long nanos) {
    NavigableSet<Address> changed = new TreeSet<>();
    for (int i = 0; i < SIZE; i++) {
      if (endedAt[i] >= nanos) {
        changed.add(originators[i]);
      }
    }
    return changed;
  }

  /** Whether this is the digest of a recent database, or of one that missed a single change. */
  boolean explains(int digest, long now) {
    boolean explained = had(digest, now);
    for (int i = 0; i < SIZE && !explained; i++) {
      explained = now - endedAt[i] < STEP_MEMORY && had(digest + steps[i], now);
    }
    return explained;
  }

  private boolean had(int digest, long now) {
    for (int i = 0; i < SIZE; i++) {
      if (digests[i] == digest && (i == newest || now - endedAt[i] < MEMORY)) {
        return true;
      }
    }
    return false;
  }
}
