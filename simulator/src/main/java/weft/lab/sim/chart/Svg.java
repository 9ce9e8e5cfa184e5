package weft.lab.sim.chart;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import weft.core.report.Printable;

/** One picture under construction. */
public final class Svg {
  /** Okabe and Ito's colours, which the colour-blind can tell apart, and then darker ones. */
  private static final List<String> COLORS =
      List.of(
          "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#777777", "#332288",
          "#882255", "#999933", "#117733", "#661100");

  public static final String INK = "currentColor";
  public static final String FAINT = "#8884";

  private final StringBuilder body = new StringBuilder();

  public static String color(int series) {
    return COLORS.get(series % COLORS.size());
  }

  /** Any text, safe inside an element or an attribute in double quotes. */
  public static String escaped(String text) {
    return Printable.of(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  public void line(double x1, double y1, double x2, double y2, String color, double width) {
    add(
        "<line x1=\"%.1f\" y1=\"%.1f\" x2=\"%.1f\" y2=\"%.1f\" stroke=\"%s\""
            + " stroke-width=\"%.1f\"/>",
        x1, y1, x2, y2, color, width);
  }

  public void box(double x, double y, double width, double height, String color) {
    add(
        "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\"/>",
        x, y, width, height, color);
  }

  /** The tip shows under the pointer. */
  public void dot(double x, double y, double radius, String color, String tip) {
    add(
        "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\" fill=\"%s\"><title>%s</title></circle>",
        x, y, radius, color, escaped(tip));
  }

  /** {@code anchor} is start, middle or end. */
  public void text(double x, double y, String anchor, String text) {
    add("<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>", x, y, anchor, escaped(text));
  }

  public void heading(double x, double y, String text) {
    add("<text x=\"%.1f\" y=\"%.1f\" font-weight=\"bold\">%s</text>", x, y, escaped(text));
  }

  /** As an image file of its own, dark on white. */
  public String image(String title, int width, int height) {
    return """
    <svg xmlns="http://www.w3.org/2000/svg" width="%1$s" height="%2$s" viewBox="0 0 %1$s %2$s" \
    font-family="sans-serif" font-size="12" fill="#1f2328" role="img">
    <title>%3$s</title>
    <rect width="100%%" height="100%%" fill="#fff"/>
    %4$s</svg>
    """
        .formatted(width, height, escaped(title), body);
  }

  /** As an HTML figure; {@code legend} names the series in the order of their colours. */
  public String figure(String caption, int width, double height, List<String> legend) {
    String keys =
        IntStream.range(0, legend.size())
            .mapToObj(
                i ->
                    "<span><i style=\"background:"
                        + color(i)
                        + "\"></i>"
                        + escaped(legend.get(i))
                        + "</span>")
            .collect(Collectors.joining(" "));
    return String.format(
        Locale.ROOT,
        "<figure><figcaption>%1$s</figcaption><svg viewBox=\"0 0 %2$d %3$.0f\" role=\"img\""
            + " aria-label=\"%1$s\">%4$s</svg><div class=\"legend\">%5$s</div></figure>%n",
        escaped(caption),
        width,
        height,
        body,
        keys);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation's library is not on the class path.
  private void add(String format, Object... values) {
    body.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
