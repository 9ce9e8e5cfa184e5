package weft.core.flood;

import weft.core.time.Nanos;

/** How many changes the whole mesh floods in a second. Every node hears them all, so all agree. */
final class Churn {
  private static final double MEMORY_SECONDS = 10;

  /** No pace tells apart anything above this, and a storm should be soon forgotten. */
  private static final double MOST_PER_SECOND = 12;

  private static final double BYTES_PER_FLOOD = 1000;

  private double perSecond;
  private long countedAt;

  /** How many floods an advertisement of this size counts for. */
  static double weight(int bytes) {
    return Math.max(1, bytes / BYTES_PER_FLOOD);
  }

  void count(int bytes, long now) {
    perSecond = Math.min(MOST_PER_SECOND, perSecond(now) + weight(bytes) / MEMORY_SECONDS);
    countedAt = now;
  }

  double perSecond(long now) {
    return perSecond == 0
        ? 0
        : perSecond * Math.exp((countedAt - now) / (MEMORY_SECONDS * Nanos.SECOND));
  }
}
