package weft.core.link;

import weft.core.time.Nanos;

/**
 * The cost that a link earns by failing again and again. As in RFC 2439, each failure adds one to a
 * score that decays while the link works. The half-life follows how long it has worked between its
 * failures, so that a slow cycle is damped like a quick one.
 */
final class Flaps {
  /** Most of the score outlasts a cycle, so the second failure already moves the traffic. */
  private static final int CYCLES_PER_HALF_LIFE = 4;

  /** Several hello intervals, so that the cost does not change faster than the mesh hears of it. */
  private static final long MIN_HALF_LIFE = 15 * Nanos.SECOND;

  /** RFC 2439's usual limit on suppression. Failures further apart are unrelated. */
  private static final long MEMORY = 60 * Nanos.MINUTE;

  /** The first failure is free, and each of the next two makes the link eight times as dear. */
  private static final int DOUBLINGS = 3;

  /** That is a factor of 64, near the highest cost that OLSR's quality bytes can express. */
  private static final int MAX_SCORE = 3;

  private Recent intervals = new Recent(CYCLES_PER_HALF_LIFE);
  private double score;
  private double scoreBefore;
  private boolean working;
  private long changedAt = Nanos.LONG_AGO;

  void update(boolean works, long now) {
    if (works == working) {
      return;
    }
    if (forgotten(now)) {
      intervals = new Recent(CYCLES_PER_HALF_LIFE);
      score = 0;
    }
    if (!works) {
      if (score > 0) {
        intervals.add(now - changedAt);
      }
      scoreBefore = score(now);
      score = Math.min(MAX_SCORE, scoreBefore + 1);
    }
    working = works;
    changedAt = now;
  }

  boolean forgotten(long now) {
    return now - changedAt > MEMORY;
  }

  /** How long it has been down; 0 while it works. */
  long outage(long now) {
    return working ? 0 : now - changedAt;
  }

  /** The last failure was none. */
  void retract() {
    score = Math.min(score, scoreBefore);
  }

  /** A power of two, so that its decay is advertised in few steps. */
  int costFactor(long now) {
    return score <= 1 || forgotten(now)
        ? 1
        : 1 << Math.max(0, Math.round(DOUBLINGS * (score(now) - 1)));
  }

  private double score(long now) {
    long halfLife =
        Math.max(MIN_HALF_LIFE, Math.min(MEMORY, CYCLES_PER_HALF_LIFE * intervals.greatest(0)));
    return working ? score * Math.pow(2, (double) (changedAt - now) / halfLife) : score;
  }
}
