package weft.lab.sim.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.lab.sim.run.Figure;
import weft.lab.sim.run.Outcome;

/** Rows of text under a title; the first row holds the headings. */
record Table(String title, List<List<String>> rows) {
  private static final List<Figure> TRAFFIC =
      List.of(Figure.THROUGHPUT, Figure.LOSS, Figure.DELAY, Figure.JITTER, Figure.HOPS);
  private static final List<Figure> AIR =
      List.of(
          Figure.PHI,
          Figure.PEAK,
          Figure.LINK_BUSY_SPREAD,
          Figure.LINK_TRAFFIC_SPREAD,
          Figure.DISTURBANCE);
  private static final List<Figure> PROTOCOL =
      List.of(
          Figure.CONTROL,
          Figure.CONTROL_AIRTIME,
          Figure.LOOPED,
          Figure.CONVERGENCE,
          Figure.REACHABLE);
  private static final List<Figure> COMPARED =
      List.of(Figure.THROUGHPUT, Figure.LOSS, Figure.DELAY, Figure.JITTER, Figure.PHI, Figure.PEAK);

  /** An outcome in tables that are narrow enough for a terminal. */
  static List<Table> of(Outcome outcome) {
    List<Table> tables = new ArrayList<>();
    tables.add(of(outcome, "All flows", Outcome.ALL_FLOWS, TRAFFIC, false));
    for (String flows : outcome.flowNames().size() > 1 ? outcome.flowNames() : List.<String>of()) {
      tables.add(of(outcome, "Flows named " + flows, flows, TRAFFIC, false));
    }
    tables.add(of(outcome, "The air", Outcome.ALL_FLOWS, AIR, false));
    tables.add(of(outcome, "The protocol", Outcome.ALL_FLOWS, PROTOCOL, false));
    tables.add(of(outcome, "Against " + outcome.modes().get(0), Outcome.ALL_FLOWS, COMPARED, true));
    tables.removeIf(table -> table.rows().size() < 2);
    return tables;
  }

  private static Table of(
      Outcome outcome, String title, String flows, List<Figure> wanted, boolean compared) {
    List<Figure> figures = wanted.stream().filter(outcome.figures(flows)::contains).toList();
    boolean loads = outcome.scenario().loads().size() > 1;
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        row(
            loads ? "load" : null,
            "mode",
            figures.stream()
                .map(
                    figure ->
                        compared ? figure.heading().replaceFirst(",.*", "") : figure.heading())));
    for (Outcome.Case one : outcome.cases()) {
      if (!figures.isEmpty() && !(compared && outcome.isBaseline(one))) {
        rows.add(
            row(
                loads ? Numbers.text(one.load()) : null,
                one.mode(),
                figures.stream()
                    .map(
                        figure ->
                            compared
                                ? Numbers.change(outcome.change(one, flows, figure))
                                : Numbers.text(one.estimate(flows, figure)))));
      }
    }
    return new Table(title, rows);
  }

  private static List<String> row(@Nullable String load, String mode, Stream<String> cells) {
    return Stream.concat(Stream.concat(Stream.ofNullable(load), Stream.of(mode)), cells).toList();
  }
}
