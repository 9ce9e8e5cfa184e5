package weft.lab.bench;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import weft.core.report.Row;
import weft.lab.air.WifiAir;

/** One contender's figures in one scenario. Those taken before a failure are kept. */
final class Result {
  final Scenario scenario;
  final Contender contender;
  private final Map<Metric, List<Double>> samples = new EnumMap<>(Metric.class);
  private final Map<String, Number> details = new LinkedHashMap<>();
  private final Map<String, String> notes = new LinkedHashMap<>();
  private final List<Map<String, Object>> runs = new ArrayList<>();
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

  /** Words on one run, such as its paths. */
  void note(String key, String text) {
    if (!text.isEmpty()) {
      notes.put(key, text);
    }
  }

  /** Adds the figures of a run with one seed to the samples. */
  void add(int seed, Result run) {
    Map<String, Object> record = new LinkedHashMap<>(Map.of("seed", seed));
    run.figures()
        .forEach(
            (metric, value) -> {
              samples.computeIfAbsent(metric, absent -> new ArrayList<>()).add(value);
              record.put(metric.key, value);
            });
    record.put("notes", run.notes);
    runs.add(record);
    if (run.failure != null) {
      failure = "seed " + seed + ": " + run.failure;
    }
  }

  /** The figures in one line, and each note in one below it. */
  String summary() {
    List<String> parts = new ArrayList<>();
    figures().forEach((metric, value) -> parts.add(metric.heading + " " + metric.format(value)));
    if (figures().getOrDefault(Metric.AIR_LAG, 0.0) > Method.seconds(WifiAir.TRUSTED_LAG)) {
      parts.add("too much lag to trust this run");
    }
    if (failure != null) {
      parts.add("failed: " + failure);
    }
    StringBuilder text = new StringBuilder(String.join(", ", parts));
    notes.forEach((key, note) -> text.append("\n    ").append(key).append(": ").append(note));
    return text.toString();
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
    if (!runs.isEmpty()) {
      row.detail("runs", runs);
    }
    row.put("failure", failure);
  }
}
