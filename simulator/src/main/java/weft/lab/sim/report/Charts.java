package weft.lab.sim.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import weft.lab.sim.chart.Bar;
import weft.lab.sim.chart.Svg;
import weft.lab.sim.run.Estimate;
import weft.lab.sim.scenario.Field;
import weft.lab.sim.scenario.Layout;
import weft.lab.sim.scenario.Point;
import weft.lab.topology.Link;

/** Bars, lines and a map, each as one HTML figure. */
final class Charts {
  private static final int WIDTH = Bar.WIDTH;
  private static final int HEIGHT = 240;
  private static final int LEFT = 52;
  private static final int RIGHT = WIDTH - 14;
  private static final int TOP = 10;
  private static final int BOTTOM = HEIGHT - 36;

  private Charts() {}

  /** A bar from zero for each name, with its confidence interval. */
  static String bars(String caption, List<String> names, List<Estimate> values) {
    List<Bar> bars = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      Estimate value = values.get(i);
      String label = Numbers.text(value.mean());
      bars.add(new Bar(names.get(i), value.mean(), value.margin(), label, Svg.color(i)));
    }
    Svg svg = new Svg();
    Bar.draw(bars, svg, 0, TOP);
    return svg.figure(caption, WIDTH, 2 * TOP + bars.size() * Bar.HEIGHT, List.of());
  }

  /** A line for each name over {@code xs}. Values that span over two decades get a log scale. */
  static String lines(
      String caption,
      String across,
      List<Double> xs,
      List<String> names,
      List<List<Estimate>> series) {
    double highest = Math.max(1e-9, highest(series.stream().flatMap(List::stream)));
    double lowest =
        series.stream()
            .flatMap(List::stream)
            .filter(Estimate::known)
            .mapToDouble(Estimate::mean)
            .min()
            .orElse(0);
    boolean log = lowest > 0 && highest > 100 * lowest;
    List<Double> ticks = log ? decades(lowest, highest) : ticks(highest);
    DoubleUnaryOperator warp =
        log ? value -> StrictMath.log(Math.max(value, ticks.get(0))) : value -> value;
    double floor = warp.applyAsDouble(ticks.get(0));
    double span = warp.applyAsDouble(ticks.get(ticks.size() - 1)) - floor;
    DoubleUnaryOperator y =
        value -> BOTTOM - (BOTTOM - TOP) * (warp.applyAsDouble(value) - floor) / span;
    List<Double> marks = ticks(xs.get(xs.size() - 1));
    DoubleUnaryOperator x = value -> LEFT + (RIGHT - LEFT) * value / marks.get(marks.size() - 1);
    Svg svg = new Svg();
    for (double tick : ticks) {
      svg.line(LEFT, y.applyAsDouble(tick), RIGHT, y.applyAsDouble(tick), Svg.FAINT, 1);
      svg.text(
          LEFT - 6,
          y.applyAsDouble(tick) + 4,
          "end",
          tick >= 1e6 ? Numbers.text(tick / 1e6) + "M" : Numbers.text(tick));
    }
    marks.forEach(
        mark -> svg.text(x.applyAsDouble(mark), BOTTOM + 16, "middle", Numbers.text(mark)));
    svg.text((LEFT + RIGHT) / 2.0, HEIGHT - 4, "middle", across);
    for (int line = 0; line < names.size(); line++) {
      List<Estimate> values = series.get(line);
      for (int i = 0; i < xs.size(); i++) {
        Estimate value = values.get(i);
        double at = x.applyAsDouble(xs.get(i));
        if (value.known() && i > 0 && values.get(i - 1).known()) {
          svg.line(
              x.applyAsDouble(xs.get(i - 1)),
              y.applyAsDouble(values.get(i - 1).mean()),
              at,
              y.applyAsDouble(value.mean()),
              Svg.color(line),
              1.6);
        }
        if (value.known() && xs.size() <= 12) {
          svg.line(
              at,
              y.applyAsDouble(low(value)),
              at,
              y.applyAsDouble(high(value)),
              Svg.color(line),
              1);
          svg.dot(
              at,
              y.applyAsDouble(value.mean()),
              3,
              Svg.color(line),
              names.get(line) + ": " + Numbers.text(value));
        }
      }
    }
    return svg.figure(caption + (log ? " (log scale)" : ""), WIDTH, HEIGHT, names);
  }

  /** Where a layout's nodes start, with their links; nothing if no node has a place. */
  static String map(Layout layout) {
    Map<String, Point> points = layout.points();
    if (points.isEmpty()) {
      return "";
    }
    Field field = layout.scenario().field();
    double width =
        Math.max(
            field == null ? 0 : field.width(),
            points.values().stream().mapToDouble(Point::x).max().orElse(0));
    double height =
        Math.max(
            field == null ? 0 : field.height(),
            points.values().stream().mapToDouble(Point::y).max().orElse(0));
    double scale =
        Math.min((WIDTH - 2.0 * TOP) / Math.max(1, width), (double) HEIGHT / Math.max(1, height));
    Map<String, Point> drawn = new HashMap<>();
    points.forEach(
        (name, at) -> drawn.put(name, new Point(TOP + scale * at.x(), TOP + scale * at.y())));
    Svg svg = new Svg();
    Set<List<String>> pairs = new HashSet<>();
    for (Link link : layout.topology().links()) {
      Point from = drawn.get(link.from());
      Point to = drawn.get(link.to());
      if (from != null && to != null && pairs.add(List.of(link.from(), link.to()))) {
        svg.line(from.x(), from.y(), to.x(), to.y(), Svg.FAINT, 0.6);
      }
    }
    Set<Integer> sources =
        layout.flows().stream().map(Layout.Ends::from).collect(Collectors.toSet());
    Set<Integer> sinks = new HashSet<>(layout.gateways());
    layout.flows().forEach(flow -> sinks.add(flow.to()));
    for (int node = 0; node < layout.topology().nodes().size(); node++) {
      String name = layout.topology().nodes().get(node).name();
      Point at = drawn.get(name);
      int role = sinks.contains(node) ? 2 : sources.contains(node) ? 1 : 0;
      if (at != null) {
        svg.dot(at.x(), at.y(), 2 + role, Svg.color(role), name);
      }
    }
    return svg.figure(
        "The mesh of seed " + layout.seed(),
        WIDTH,
        2 * TOP + scale * height,
        List.of("relay", "source", "destination or gateway"));
  }

  /** From zero, in steps of 1, 2 or 5 times a power of ten. */
  private static List<Double> ticks(double highest) {
    double power = StrictMath.pow(10, Math.floor(StrictMath.log10(highest / 5)));
    double step =
        DoubleStream.of(1, 2, 5, 10)
            .map(factor -> factor * power)
            .filter(size -> highest / size <= 6)
            .findFirst()
            .orElseThrow();
    return IntStream.rangeClosed(0, (int) Math.ceil(highest / step))
        .mapToObj(i -> i * step)
        .toList();
  }

  private static List<Double> decades(double lowest, double highest) {
    return IntStream.rangeClosed(
            (int) Math.floor(StrictMath.log10(lowest)), (int) Math.ceil(StrictMath.log10(highest)))
        .mapToObj(power -> StrictMath.pow(10, power))
        .toList();
  }

  private static double highest(Stream<Estimate> values) {
    return values.filter(Estimate::known).mapToDouble(Charts::high).max().orElse(0);
  }

  private static double high(Estimate value) {
    return value.mean() + (Double.isNaN(value.margin()) ? 0 : value.margin());
  }

  private static double low(Estimate value) {
    return Math.max(0, 2 * value.mean() - high(value));
  }
}
