package weft.app.doctor;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.core.report.Printable;
import weft.core.report.Report;
import weft.core.report.Row;
import weft.core.settings.Values;

/** What an examination has found, the gravest first. */
public final class Findings {
  /**
   * A problem stops routing or a part of it; a warning may; what is unchecked could not be seen.
   */
  enum Level {
    PROBLEM,
    WARNING,
    UNCHECKED
  }

  private record Finding(Level level, String kind, String text) {}

  private final Set<Finding> all = new LinkedHashSet<>();

  Findings() {}

  void add(Level level, String kind, String causeAndCure) {
    all.add(new Finding(level, kind, Printable.of(causeAndCure)));
  }

  void problem(String kind, String causeAndCure) {
    add(Level.PROBLEM, kind, causeAndCure);
  }

  public boolean healthy() {
    return all.stream().noneMatch(finding -> finding.level() == Level.PROBLEM);
  }

  public Map<String, @Nullable Object> toJson() {
    Report report = new Report();
    report.facts().put("healthy", healthy());
    List<Row> rows = report.table("findings");
    for (Finding each : sorted()) {
      rows.add(
          new Row().put("level", each.level()).put("kind", each.kind()).put("text", each.text()));
    }
    return report.toJson();
  }

  public String toText() {
    StringBuilder text = new StringBuilder();
    for (Finding each : sorted()) {
      text.append("%s (%s): %s\n".formatted(Values.word(each.level()), each.kind(), each.text()));
    }
    return text + (healthy() ? "found nothing that keeps this node from routing\n" : "");
  }

  private List<Finding> sorted() {
    return all.stream().sorted(Comparator.comparing(Finding::level)).toList();
  }
}
