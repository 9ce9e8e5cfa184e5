package weft.core.flood;

import java.util.EnumMap;
import java.util.Map;
import weft.core.time.Nanos;

/** How many changes the whole mesh floods in a second. Every node hears them all, so all agree. */
final class Churn {
  private static final double MEMORY_SECONDS = 10;

  /** No pace tells apart anything above this, and a storm should be soon forgotten. */
  private static final double MOST_PER_SECOND = 12;

  private final Map<News, Double> perSecond = new EnumMap<>(News.class);
  private long countedAt;

  /** A change counts against its own kind and the lesser ones. */
  void count(News news, double floods, long now) {
    for (News kind : News.values()) {
      double added = kind.compareTo(news) >= 0 ? floods / MEMORY_SECONDS : 0;
      perSecond.put(kind, Math.min(MOST_PER_SECOND, perSecond(kind, now) + added));
    }
    countedAt = now;
  }

  double perSecond(News news, long now) {
    double counted = perSecond.getOrDefault(news, 0.0);
    return counted == 0
        ? 0
        : counted * Math.exp((countedAt - now) / (MEMORY_SECONDS * Nanos.SECOND));
  }
}
