package weft.lab.bench;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import weft.core.report.Row;

/** One contender's figures in one scenario. Those taken before a failure are kept. */
final class Result {
  final Scenario scenario;
  final Contender contender;
  private final Map<Metric, List<Double>> samples = new EnumMap<>(Metric.class);
  private final Map<String, Number> details = new LinkedHashMap<>();
  private @Nullable String failure;

  Result(Scenario scenario, Contender contender) {
    this.scenario = scenario;
    this.contender = contender;
  }

  void put(Metric metric, double value) {
    put(metric, DoubleStream.of(value));
  }

  /** Several samples, whose median is the figure. */
  void put(Metric metric, DoubleStream values) {
    samples.put(metric, values.boxed().toList());
  }

  /** A figure for the JSON only. */
  void detail(String key, Number value) {
    details.put(key, value);
  }

  void fail(String cause) {
    failure = cause;
  }

  boolean failed() {
    return failure != null;
  }

  Map<Metric, Double> figures() {
    Map<Metric, Double> figures = new EnumMap<>(Metric.class);
    samples.forEach(
        (metric, values) -> {
          List<Double> sorted = values.stream().sorted().toList();
          figures.put(
              metric, (sorted.get(sorted.size() / 2) + sorted.get((sorted.size() - 1) / 2)) / 2);
        });
    return figures;
  }

  void addTo(Row row) {
    row.put("daemon", contender.name());
    figures()
        .forEach(
            (metric, value) -> row.put(metric.key, value, metric.heading, metric.format(value)));
    samples.forEach(
        (metric, values) -> {
          if (values.size() > 1) {
            row.detail(metric.key + "Samples", values);
          }
        });
    details.forEach(row::detail);
    row.put("failure", failure);
  }
}
