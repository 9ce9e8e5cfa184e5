package weft.app.metrics;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import weft.core.report.Report;

/**
 * Feeds a Micrometer registry. The daemon counts in plain numbers, and brings the meters up to date
 * when somebody looks, so a router that nobody watches never loads Micrometer.
 */
public final class Meters {
  private static final String PREFIX = "weft.";

  private final MeterRegistry registry;
  private final Map<String, AtomicLong> values = new HashMap<>();

  public Meters(MeterRegistry registry) {
    this.registry = registry;
  }

  /** The answer to {@code show counters}. */
  public static Report report(Figures figures) {
    Meters meters = new Meters(new SimpleMeterRegistry());
    meters.update(figures);
    return meters.read();
  }

  /** Holding the lock also keeps the numbers alive, which the registry holds weakly. */
  private synchronized Report read() {
    Report report = new Report();
    report.table("counters");
    List<Meter> meters = new ArrayList<>(registry.getMeters());
    meters.sort(Comparator.comparing(meter -> meter.getId().getName()));
    for (Meter meter : meters) {
      report
          .addRow(meter instanceof Gauge ? "gauges" : "counters")
          .put("name", meter.getId().getName().substring(PREFIX.length()))
          .put("value", (long) meter.measure().iterator().next().getValue());
    }
    return report;
  }

  /** Sets every meter, named "weft." and the figure's name, and registers those that are new. */
  public synchronized void update(Figures figures) {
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
