package weft.lab.sim.report;

import java.util.ArrayList;
import java.util.List;
import weft.core.report.Printable;
import weft.core.report.Report;
import weft.core.report.Row;
import weft.core.settings.Values;
import weft.lab.sim.run.Outcome;
import weft.lab.sim.scenario.Scenario;

/** Outcomes as aligned tables. */
public final class TextReport {
  private TextReport() {}

  public static String of(List<Outcome> outcomes) {
    List<String> blocks = new ArrayList<>();
    for (Outcome outcome : outcomes) {
      blocks.add(Printable.of(outcome.scenario().title()) + "\n" + method(outcome) + "\n");
      Table.of(outcome).forEach(table -> blocks.add(table.title() + ":\n" + aligned(table)));
    }
    return String.join("\n", blocks);
  }

  /** One sentence on where the figures come from. */
  static String method(Outcome outcome) {
    Scenario scenario = outcome.scenario();
    int seeds = outcome.cases().get(0).seeds().size();
    long first = outcome.sample().seed();
    return "Simulated: %s nodes, %s flows for %s, %s."
        .formatted(
            scenario.nodeCount(),
            outcome.sample().flows().size(),
            Values.format(scenario.duration()),
            seeds == 1
                ? "seed " + first
                : "means and 95% confidence intervals of seeds "
                    + first
                    + " to "
                    + (first + seeds - 1));
  }

  private static String aligned(Table table) {
    Report report = new Report();
    List<String> headings = table.rows().get(0);
    for (List<String> cells : table.rows().subList(1, table.rows().size())) {
      Row row = report.addRow("rows");
      for (int i = 0; i < cells.size(); i++) {
        row.put(headings.get(i), cells.get(i), headings.get(i), cells.get(i));
      }
    }
    return report.toText();
  }
}
