package weft.status.facts;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import weft.status.server.Answer;

/** Keeps values for a moment, and costly ones for longer. The caller bounds the keys. */
public final class Cache<V> {
  private static final int KEPT_PER_COST = 10;
  private static final long LONGEST_NANOS = TimeUnit.SECONDS.toNanos(10);

  private static final long NANOS_PER_BYTE = 4000;
  private static final long RENDERING_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

  private final ToLongFunction<V> shortestNanos;
  private final UnaryOperator<V> share;
  private final Consumer<V> drop;
  private final Map<String, V> values = new ConcurrentHashMap<>();

  public Cache(Duration shortest) {
    this(value -> shortest.toNanos(), value -> value, value -> {});
  }

  private Cache(ToLongFunction<V> shortestNanos, UnaryOperator<V> share, Consumer<V> drop) {
    this.shortestNanos = shortestNanos;
    this.share = share;
    this.drop = drop;
  }

  /** For what is written from reports; a large answer is kept longer. Close what it gives. */
  public static Cache<Answer> ofAnswers() {
    return new Cache<>(
        answer -> Math.max(RENDERING_NANOS, NANOS_PER_BYTE * answer.body().readableBytes()),
        Answer::share,
        Answer::close);
  }

  public synchronized V get(String key, Supplier<V> maker) {
    V value = values.computeIfPresent(key, (same, kept) -> share.apply(kept));
    if (value == null) {
      long start = System.nanoTime();
      value = maker.get();
      long keptNanos =
          Math.max(shortestNanos.applyAsLong(value), KEPT_PER_COST * (System.nanoTime() - start));
      values.put(key, share.apply(value));
      // By a timer, so that a large answer is not held once nobody is looking.
      CompletableFuture.delayedExecutor(
              Math.min(LONGEST_NANOS, keptNanos), TimeUnit.NANOSECONDS, Runnable::run)
          .execute(() -> drop.accept(values.remove(key)));
    }
    return value;
  }
}
