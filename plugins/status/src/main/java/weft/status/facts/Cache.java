package weft.status.facts;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;

/** Keeps values for a moment, and costly ones for longer. The caller bounds the keys. */
public final class Cache<V> {
  private static final int KEPT_PER_COST = 10;
  private static final long LONGEST_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final Function<V, Duration> shortest;
  private final Map<String, V> values = new ConcurrentHashMap<>();

  public Cache(Duration shortest) {
    this(value -> shortest);
  }

  Cache(Function<V, Duration> shortest) {
    this.shortest = shortest;
  }

  /** A cache for what is rendered from reports, which adds little to their age. */
  public static <V> Cache<V> ofRenderings() {
    return new Cache<>(Duration.ofMillis(250));
  }

  public synchronized V get(String key, Supplier<V> maker) {
    V value = values.get(key);
    if (value == null) {
      long start = System.nanoTime();
      value = maker.get();
      long keptNanos =
          Math.max(shortest.apply(value).toNanos(), KEPT_PER_COST * (System.nanoTime() - start));
      values.put(key, value);
      // By a timer, so that a large report is not held once nobody is looking.
      CompletableFuture.delayedExecutor(
              Math.min(LONGEST_NANOS, keptNanos), TimeUnit.NANOSECONDS, Runnable::run)
          .execute(() -> values.remove(key));
    }
    return value;
  }
}
