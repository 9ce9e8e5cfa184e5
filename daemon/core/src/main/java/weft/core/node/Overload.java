package weft.core.node;

import weft.core.time.Nanos;

/**
 * How far the processor is behind, judged by how late the timers fire.
 *
 * <p>A node that falls behind answers probes late and loses links, and the news of that gives every
 * node more to do. So work that can wait pauses for longer as the node falls behind, and changes
 * then share packets and route computations. Like Lifeguard's local health (Dadgar, Phillips and
 * Currey, arXiv:1707.00788), it also makes the node slower to blame an idle neighbour.
 */
final class Overload {
  /** Half of the usual probe interval. A healthy node's timers are a hundred times as punctual. */
  private static final long CRITICAL = 25 * Nanos.MILLISECOND;

  /** The pause at that lateness, which is as long as new links are ever gathered. */
  private static final long LONGEST_PAUSE = 10 * Nanos.SECOND;

  /** No single timer counts for more, since one stall is no overload. */
  private static final double MOST_WEIGHT = 1.0 / 16;

  private double lateness;
  private long firedAt;

  /** The lateness is averaged over the longest pause. */
  void timerFired(long due, long now) {
    double weight = Math.min(MOST_WEIGHT, (double) (now - firedAt) / LONGEST_PAUSE);
    lateness += weight * (Math.min(2 * CRITICAL, now - due) - lateness);
    firedAt = now;
  }

  /** It grows with the square of the lateness, so that a merely slow node has next to none. */
  long pause() {
    double strain = Math.min(1, lateness / CRITICAL);
    return (long) (strain * strain * LONGEST_PAUSE);
  }
}
