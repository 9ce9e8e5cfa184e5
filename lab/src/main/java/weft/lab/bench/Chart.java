package weft.lab.bench;

import java.util.ArrayList;
import java.util.List;
import weft.lab.sim.chart.Bar;
import weft.lab.sim.chart.Svg;
import weft.lab.topology.Daemon;

/**
 * The results as one SVG image: a panel of bars for each figure, each from zero, in two columns.
 */
final class Chart {
  private static final int COLUMNS = 2;
  private static final int MARGIN = 20;
  private static final int COLUMN_WIDTH = Bar.WIDTH + 2 * MARGIN;

  private record Panel(String title, List<Bar> bars) {}

  private Chart() {}

  static String of(List<Result> results) {
    List<Panel> panels = panels(results);
    Svg svg = new Svg();
    String note = "Emulated in network namespaces. Shorter is better, except for goodput.";
    svg.text(MARGIN, MARGIN, "start", note);
    int top = MARGIN + 2 * Bar.HEIGHT;
    int bottom = top;
    for (int i = 0; i < panels.size(); i++) {
      Panel panel = panels.get(i);
      int left = MARGIN + i % COLUMNS * COLUMN_WIDTH;
      top = i % COLUMNS == 0 ? bottom : top;
      svg.heading(left, top, panel.title());
      Bar.draw(panel.bars(), svg, left, top + 8);
      bottom = Math.max(bottom, top + (panel.bars().size() + 2) * Bar.HEIGHT);
    }
    return svg.image("Weft beside other routing daemons", COLUMNS * COLUMN_WIDTH + MARGIN, bottom);
  }

  private static List<Panel> panels(List<Result> results) {
    List<Panel> panels = new ArrayList<>();
    for (Scenario scenario : Scenario.values()) {
      for (Metric metric : Metric.values()) {
        List<Bar> bars =
            results.stream()
                .filter(
                    result -> result.scenario == scenario && result.figures().containsKey(metric))
                .map(result -> bar(result, metric))
                .toList();
        if (!bars.isEmpty() && metric != Metric.ROUTES && metric != Metric.AIR_LAG) {
          panels.add(new Panel(scenario.title + ": " + metric.heading, bars));
        }
      }
    }
    return panels;
  }

  private static Bar bar(Result result, Metric metric) {
    double value = result.figures().getOrDefault(metric, 0.0);
    String color = result.contender.daemon() == Daemon.WEFT ? "#0969da" : "#8c959f";
    return new Bar(result.contender.name(), value, Double.NaN, metric.format(value), color);
  }
}
