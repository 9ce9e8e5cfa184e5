package weft.core.flood;

import weft.core.time.Allowance;
import weft.core.time.Nanos;

/**
 * How far each repeat of an unchanged TC travels. olsrd's repeats carry its news, so every second
 * one goes far. Here news is flooded at once, and repeats only make up for loss and greet
 * newcomers.
 */
final class Fisheye {
  static final int EVERYWHERE = 255;

  private static final int[] TTLS = {2, 2, 2, 8, 2, 2, 2};

  /** olsrd's cycle at its default interval. A longer interval must not stretch it. */
  private static final long CYCLE = 40 * Nanos.SECOND;

  /** olsrd needs two TCs, and the link to it may not carry the first ones yet. */
  private static final int REPEATS_FOR_A_NEWCOMER = 4;

  /** However restless the mesh, it adds only one far TC to each cycle. */
  private final Allowance extras = new Allowance(2 * REPEATS_FOR_A_NEWCOMER);

  private int extrasWanted;
  private int turn;
  private long cycleAt = Nanos.LONG_AGO;

  /** A link has come up somewhere, and the nodes behind it may know nothing of this one. */
  void widen() {
    extrasWanted = REPEATS_FOR_A_NEWCOMER;
  }

  /** Whether the next repeat begins a cycle, if the one after follows in {@code interval}. */
  boolean startsCycle(long now, long interval) {
    return turn == TTLS.length || now + interval > cycleAt + CYCLE;
  }

  int nextTtl(long now, long interval) {
    boolean wanted = extrasWanted > 0;
    extrasWanted = Math.max(0, extrasWanted - 1);
    if (startsCycle(now, interval)) {
      turn = 0;
      cycleAt = now;
      return EVERYWHERE;
    }
    int ttl = TTLS[turn++];
    return wanted && extras.take(now, CYCLE) ? EVERYWHERE : ttl;
  }
}
