package weft.status.metrics;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import weft.app.metrics.Figures;

/**
 * Feeds a Micrometer registry. The daemon counts in plain numbers, and brings the meters up to date
 * when somebody looks, so a router that nobody watches never loads Micrometer.
 */
final class Meters {
  private static final String PREFIX = "weft.";

  private final MeterRegistry registry;
  private final Map<String, AtomicLong> values = new HashMap<>();

  Meters(MeterRegistry registry) {
    this.registry = registry;
  }

  /** Sets every meter, named "weft." and the figure's name, and registers those that are new. */
  synchronized void update(Figures figures) {
    figures.counters().forEach((name, total) -> value(name, false).set(total));
    figures.gauges().forEach((name, level) -> value(name, true).set(level));
  }

  private AtomicLong value(String name, boolean gauge) {
    return values.computeIfAbsent(
        name,
        absent -> {
          AtomicLong value = new AtomicLong();
          if (gauge) {
            Gauge.builder(PREFIX + name, value, AtomicLong::get).register(registry);
          } else {
            FunctionCounter.builder(PREFIX + name, value, AtomicLong::get).register(registry);
          }
          return value;
        });
  }
}
