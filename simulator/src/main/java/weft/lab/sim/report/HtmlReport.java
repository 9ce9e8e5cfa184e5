package weft.lab.sim.report;

import java.util.List;
import java.util.stream.IntStream;
import weft.lab.sim.chart.Svg;
import weft.lab.sim.run.Estimate;
import weft.lab.sim.run.Figure;
import weft.lab.sim.run.Outcome;

/** Outcomes as one page that loads nothing and runs no script. */
public final class HtmlReport {
  private static final String PAGE =
      """
      <!doctype html>
      <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
      <title>Weft simulation</title>
      <style>
      :root { color-scheme: light dark; font: 15px/1.45 system-ui, sans-serif }
      body { max-width: 88rem; margin: auto; padding: 1rem }
      .charts { display: grid; gap: 1.5rem; grid-template-columns: repeat(auto-fill, minmax(20rem, 1fr)) }
      figure { margin: 0 }
      figcaption, caption { font-weight: 600; text-align: left }
      figcaption::first-letter { text-transform: uppercase }
      svg text { font-size: 12px; fill: currentColor }
      .legend span { white-space: nowrap; margin-right: .6em; font-size: .85rem }
      .legend i { display: inline-block; width: .8em; height: .8em; margin-right: .3em }
      .table { overflow-x: auto; margin-top: 1.5rem }
      table { border-collapse: collapse; font-variant-numeric: tabular-nums }
      th, td { padding: .15rem 1.2rem .15rem 0; border-bottom: 1px solid #8884; text-align: left; white-space: nowrap }
      </style>
      <h1>Weft simulation</h1>
      <p>Weft's own routers on a model of the radio. No figure comes from real radios.</p>
      """;

  private HtmlReport() {}

  public static String of(List<Outcome> outcomes) {
    StringBuilder html = new StringBuilder(PAGE);
    for (Outcome outcome : outcomes) {
      html.append("<h2>" + Svg.escaped(outcome.scenario().title()) + "</h2>\n");
      html.append(
          "<p>" + Svg.escaped(TextReport.method(outcome)) + "</p>\n<div class=\"charts\">\n");
      html.append(Charts.map(outcome.sample()));
      outcome.figures(Outcome.ALL_FLOWS).forEach(figure -> html.append(chart(outcome, figure)));
      if (outcome.scenario().loads().size() == 1 && outcome.scenario().duration().toSeconds() > 1) {
        outcome.flowNames().forEach(flows -> html.append(timeline(outcome, flows)));
      }
      html.append("</div>\n");
      Table.of(outcome).forEach(table -> html.append(table(table)));
    }
    return html.append("</html>\n").toString();
  }

  private static String chart(Outcome outcome, Figure figure) {
    List<List<Estimate>> byMode =
        outcome.modes().stream()
            .map(
                mode ->
                    outcome.cases().stream()
                        .filter(one -> one.mode().equals(mode))
                        .map(one -> one.estimate(Outcome.ALL_FLOWS, figure))
                        .toList())
            .toList();
    if (byMode.stream().flatMap(List::stream).noneMatch(value -> value.mean() > 0)) {
      return "";
    }
    boolean steady = byMode.stream().allMatch(values -> values.stream().distinct().count() == 1);
    return steady
        ? Charts.bars(
            figure.heading(),
            outcome.modes(),
            byMode.stream().map(values -> values.get(0)).toList())
        : Charts.lines(
            figure.heading(),
            "load, times the flows' rate",
            outcome.scenario().loads(),
            outcome.modes(),
            byMode);
  }

  private static String timeline(Outcome outcome, String flows) {
    List<List<Estimate>> byMode =
        outcome.cases().stream()
            .map(one -> one.timeline(flows).stream().map(Estimate::of).toList())
            .toList();
    int bins = byMode.get(0).size();
    double seconds = outcome.scenario().duration().toMillis() / 1e3 / bins;
    List<Double> xs = IntStream.range(0, bins).mapToObj(bin -> (bin + 0.5) * seconds).toList();
    return Charts.lines(
        "flows named " + flows + ", Mbit/s", "seconds", xs, outcome.modes(), byMode);
  }

  private static String table(Table table) {
    StringBuilder html = new StringBuilder("<div class=\"table\"><table><caption>");
    html.append(Svg.escaped(table.title())).append("</caption>\n");
    String cell = "<th>";
    for (List<String> row : table.rows()) {
      html.append("<tr>");
      for (String text : row) {
        html.append(cell).append(Svg.escaped(text).replace(" +-", " ± "));
      }
      html.append('\n');
      cell = "<td>";
    }
    return html.append("</table></div>\n").toString();
  }
}
