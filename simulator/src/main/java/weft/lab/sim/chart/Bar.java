package weft.lab.sim.chart;

import java.util.List;

/**
 * One bar of a chart, drawn from zero.
 *
 * @param value NaN if it is not known
 * @param margin half of its confidence interval, or NaN
 * @param label the value as it is printed behind the bar
 */
public record Bar(String name, double value, double margin, String label, String color) {
  /** The room that each bar takes, with its name and label. */
  public static final int WIDTH = 420;

  public static final int HEIGHT = 22;

  private static final int NAME_WIDTH = 130;
  private static final int LONGEST = 200;

  /** Draws the bars one below the other, all on one scale. */
  public static void draw(List<Bar> bars, Svg svg, double left, double top) {
    double scale = LONGEST / bars.stream().mapToDouble(Bar::high).reduce(1e-9, Math::max);
    for (int i = 0; i < bars.size(); i++) {
      bars.get(i).draw(svg, left + NAME_WIDTH, top + i * HEIGHT, scale);
    }
  }

  private void draw(Svg svg, double zero, double y, double scale) {
    svg.text(zero - 8, y + 12, "end", name);
    if (value > 0) {
      svg.box(zero, y, Math.max(1, scale * value), 16, color);
    }
    if (margin > 0) {
      double low = Math.max(0, value - margin);
      svg.line(zero + scale * low, y + 8, zero + scale * high(), y + 8, Svg.INK, 1.2);
    }
    svg.text(zero + scale * high() + 6, y + 12, "start", label);
  }

  private double high() {
    return Double.isFinite(value) ? Math.max(0, value + (margin > 0 ? margin : 0)) : 0;
  }
}
