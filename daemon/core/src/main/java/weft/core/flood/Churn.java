package weft.core.flood;

import weft.core.time.Nanos;

/** How many changes the whole mesh floods in a second. Every node hears them all, so all agree. */
final class Churn {
  private static final double MEMORY_SECONDS = 10;

  /** No pace tells apart anything above this, and a storm should be soon forgotten. */
  private static final double MOST_PER_SECOND = 12;

  private double perSecond;
  private long countedAt;

  void count(double floods, long now) {
    perSecond = Math.min(MOST_PER_SECOND, perSecond(now) + floods / MEMORY_SECONDS);
    countedAt = now;
  }

  double perSecond(long now) {
    return perSecond == 0
        ? 0
        : perSecond * Math.exp((countedAt - now) / (MEMORY_SECONDS * Nanos.SECOND));
  }
}
