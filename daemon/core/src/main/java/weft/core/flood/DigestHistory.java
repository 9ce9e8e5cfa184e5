package weft.core.flood;

import java.util.Arrays;
import weft.core.time.Nanos;

/**
 * The digests that the database has had lately, which tell a neighbour that is merely behind from
 * one that may have news. A digest is a sum over the records, so a missed change shows as its step.
 */
final class DigestHistory {
  private static final int SIZE = 32;

  /** A record that expires can bring an old digest back, so none is trusted for long. */
  private static final long MEMORY = 5 * Nanos.SECOND;

  private static final long STEP_MEMORY = 30 * Nanos.SECOND;

  private final int[] steps = new int[SIZE];
  private final int[] digests = new int[SIZE];
  private final long[] endedAt = new long[SIZE];
  private int newest;

  DigestHistory() {
    Arrays.fill(endedAt, Nanos.LONG_AGO);
  }

  void add(int digest, long now) {
    endedAt[newest] = now;
    steps[newest] = digest - digests[newest];
    newest = (newest + 1) % SIZE;
    digests[newest] = digest;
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
