package weft.slca.load;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Turns one noisy load into a value that seldom changes: it is smoothed, its peak is held, and it
 * moves only by a sixteenth of the link's rate or more.
 */
final class Damper {
  private static final int STEPS = 16;

  /** Falling values with rising times, so that the first is the peak. */
  private final Deque<Peak> peaks = new ArrayDeque<>();

  private long linkRateBps;
  private long smoothedBps;
  private long levelBps;

  private record Peak(long bitsPerSecond, long at) {}

  /** Whether a load is worth telling of. */
  static boolean matters(long bitsPerSecond, long linkRateBps) {
    return bitsPerSecond * STEPS >= linkRateBps;
  }

  void linkRate(long bitsPerSecond) {
    linkRateBps = bitsPerSecond;
  }

  /** Takes one second's load; more than {@code maxPercent} of the link would change no cost. */
  void add(long bitsPerSecond, int maxPercent, long now, long holdNanos) {
    smoothedBps = (smoothedBps + bitsPerSecond) / 2;
    long ceiling = linkRateBps * maxPercent / 100;
    while (!peaks.isEmpty() && peaks.getLast().bitsPerSecond() <= smoothedBps) {
      peaks.removeLast();
    }
    peaks.addLast(new Peak(smoothedBps, now));
    while (now - peaks.getFirst().at() > holdNanos) {
      peaks.removeFirst();
    }
    long peak = Math.min(ceiling, peaks.getFirst().bitsPerSecond());
    if (!matters(2 * peak, linkRateBps)) {
      levelBps = 0;
    } else if (peak == ceiling || matters(Math.abs(peak - levelBps), linkRateBps)) {
      levelBps = peak;
    }
  }

  long levelBps() {
    return levelBps;
  }

  /** Whether it can be forgotten. */
  boolean atRest() {
    return levelBps == 0 && !matters(8 * smoothedBps, linkRateBps);
  }
}
