package weft.lab.bench;

import java.util.ArrayList;
import java.util.List;
import weft.core.report.Printable;
import weft.lab.topology.Daemon;

/**
 * The results as one SVG image: a panel of bars for each figure, each from zero, in two columns.
 */
final class Chart {
  private static final int PANEL_WIDTH = 460;
  private static final int LABEL_WIDTH = 110;
  private static final int BAR_WIDTH = 250;
  private static final int LINE = 20;
  private static final int MARGIN = 16;

  private record Bar(Contender contender, double value) {}

  private record Panel(Scenario scenario, Metric metric, List<Bar> bars) {
    int height() {
      return (bars.size() + 2) * LINE;
    }
  }

  private Chart() {}

  static String of(List<Result> results) {
    List<Panel> panels = panels(results);
    StringBuilder body = new StringBuilder();
    int top = MARGIN + 2 * LINE;
    for (int i = 0; i < panels.size(); i += 2) {
      List<Panel> row = panels.subList(i, Math.min(i + 2, panels.size()));
      for (int column = 0; column < row.size(); column++) {
        draw(row.get(column), MARGIN + column * PANEL_WIDTH, top, body);
      }
      top += row.stream().mapToInt(Panel::height).max().orElse(0);
    }
    return """
    <svg xmlns="http://www.w3.org/2000/svg" width="%1$s" height="%2$s" viewBox="0 0 %1$s %2$s" \
    font-family="sans-serif" font-size="12" fill="#1f2328" role="img">
    <title>Weft beside other routing daemons</title>
    <rect width="100%%" height="100%%" fill="#fff"/>
    <text x="%3$s" y="%4$s" fill="#59636e">Emulated in network namespaces. Shorter is better, except for goodput.</text>
    %5$s</svg>
    """
        .formatted(2 * (PANEL_WIDTH + MARGIN), top, MARGIN, MARGIN + 8, body);
  }

  private static List<Panel> panels(List<Result> results) {
    List<Panel> panels = new ArrayList<>();
    for (Scenario scenario : Scenario.values()) {
      for (Metric metric : Metric.values()) {
        List<Bar> bars =
            results.stream()
                .filter(
                    result -> result.scenario == scenario && result.figures().containsKey(metric))
                .map(
                    result -> new Bar(result.contender, result.figures().getOrDefault(metric, 0.0)))
                .toList();
        if (!bars.isEmpty() && metric != Metric.ROUTES && metric != Metric.AIR_LAG) {
          panels.add(new Panel(scenario, metric, bars));
        }
      }
    }
    return panels;
  }

  private static void draw(Panel panel, int left, int top, StringBuilder svg) {
    String title = panel.scenario().title + ": " + panel.metric().heading;
    svg.append(text(left, top, "font-weight=\"bold\"", title));
    double most = panel.bars().stream().mapToDouble(Bar::value).max().orElse(0);
    int y = top;
    for (Bar bar : panel.bars()) {
      y += LINE;
      int width =
          bar.value() <= 0 ? 0 : (int) Math.max(1, Math.round(BAR_WIDTH * bar.value() / most));
      String color = bar.contender().daemon() == Daemon.WEFT ? "#0969da" : "#8c959f";
      svg.append(text(left + LABEL_WIDTH - 8, y, "text-anchor=\"end\"", bar.contender().name()))
          .append(
              "<rect x=\"%s\" y=\"%s\" width=\"%s\" height=\"14\" fill=\"%s\"/>\n"
                  .formatted(left + LABEL_WIDTH, y - 11, width, color))
          .append(text(left + LABEL_WIDTH + width + 6, y, "", panel.metric().format(bar.value())));
    }
  }

  private static String text(int x, int y, String attributes, String content) {
    String escaped = Printable.of(content).replace("&", "&amp;").replace("<", "&lt;");
    return "<text x=\"%s\" y=\"%s\" %s>%s</text>\n".formatted(x, y, attributes, escaped);
  }
}
