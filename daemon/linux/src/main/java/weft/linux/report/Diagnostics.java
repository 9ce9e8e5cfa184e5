package weft.linux.report;

import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import weft.core.report.Notice;
import weft.core.report.Printable;

/** Counts events, and passes on at most one warning of a kind a minute and none twice in a row. */
public final class Diagnostics {
  private static final long QUIET_NANOS = 60_000_000_000L;

  /** What is counted. */
  public enum Counter {
    ROUTES_WRITTEN("kernel.routes.written"),
    ROUTES_REMOVED("kernel.routes.removed"),
    RULES_WRITTEN("kernel.rules.written"),
    RULES_REMOVED("kernel.rules.removed"),
    NEXTHOPS_WRITTEN("kernel.nexthops.written"),
    NEXTHOPS_REMOVED("kernel.nexthops.removed"),
    NFTABLES_COMMITS("kernel.nftables.commits"),
    REFUSALS("kernel.refusals"),
    DUMPS("kernel.dumps"),
    OVERFLOWS("kernel.overflows"),
    CAPTURED("kernel.packets.captured"),
    INJECTED("kernel.packets.injected"),
    DROPPED("kernel.packets.dropped");

    private final String key;

    Counter(String key) {
      this.key = key;
    }
  }

  private record Said(String text, long atNanos) {}

  private final Map<Counter, LongAdder> counts = new EnumMap<>(Counter.class);
  private final Map<String, Said> lastByKind = new HashMap<>();
  private final Consumer<Notice> listener;
  private final LongSupplier clockNanos;

  public Diagnostics(Consumer<Notice> listener, LongSupplier clockNanos) {
    this.listener = listener;
    this.clockNanos = clockNanos;
    for (Counter counter : Counter.values()) {
      counts.put(counter, new LongAdder());
    }
  }

  /** For any thread. */
  public void count(Counter counter, int amount) {
    Objects.requireNonNull(counts.get(counter)).add(amount);
  }

  /** For any thread. */
  public Map<String, Long> counters() {
    Map<String, Long> copy = new TreeMap<>();
    counts.forEach((counter, count) -> copy.put(counter.key, count.sum()));
    return Collections.unmodifiableMap(copy);
  }

  public void warn(String kind, String text) {
    long now = clockNanos.getAsLong();
    Said last = lastByKind.get(kind);
    if (last == null || (now - last.atNanos >= QUIET_NANOS && !last.text.equals(text))) {
      lastByKind.put(kind, new Said(text, now));
      listener.accept(new Notice(Notice.Level.WARNING, kind, Printable.of(text)));
    }
  }
}
