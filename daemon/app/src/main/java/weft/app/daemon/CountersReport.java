package weft.app.daemon;

import java.util.Map;
import java.util.TreeMap;
import weft.app.metrics.Figures;
import weft.core.report.Report;

/** The answer to {@code show counters}. */
final class CountersReport {
  private CountersReport() {}

  static Report of(Figures figures) {
    Report report = new Report();
    report.table("counters");
    list(figures.counters(), "counters", report);
    list(figures.gauges(), "gauges", report);
    return report;
  }

  private static void list(Map<String, Long> values, String table, Report report) {
    new TreeMap<>(values)
        .forEach((name, value) -> report.addRow(table).put("name", name).put("value", value));
  }
}
