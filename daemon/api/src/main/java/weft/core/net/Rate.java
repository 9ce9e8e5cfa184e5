package weft.core.net;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A bit rate. */
public record Rate(long bitsPerSecond) implements Comparable<Rate> {
  public static final Rate ZERO = new Rate(0);

  private static final Pattern FORM =
      Pattern.compile(
          "(?i)([0-9]{1,13}(?:\\.[0-9]{1,9})?)\\h*(|[kmg]|kilo|mega|giga)"
              + "(|bps|bits?|(?:bits?|b)\\h*(?:/|per)\\h*s(?:ec|econd)?|bitps)");

  public static Rate mbit(double megabitsPerSecond) {
    return new Rate(Math.round(megabitsPerSecond * 1e6));
  }

  /** Reads "54 Mbit/s", "54mbps", "54M" and the like. A bare number or bytes are ambiguous. */
  public static Rate parse(String text) {
    Matcher form = FORM.matcher(text.strip());
    if (!form.matches() || (form.group(2).isEmpty() && form.group(3).isEmpty())) {
      throw new IllegalArgumentException(
          "\"" + text + "\" is not a rate; write a number and a unit, like \"5.5 Mbit/s\"");
    }
    if (form.group(3).matches("B\\h*/\\h*s.*|Bps")) {
      throw new IllegalArgumentException(
          "\"" + text + "\" could mean bytes or bits; write bits, like \"54 Mbit/s\"");
    }
    String scale = form.group(2).toLowerCase(Locale.ROOT);
    int power = scale.isEmpty() ? 0 : 3 * (1 + "kmg".indexOf(scale.charAt(0)));
    double bits = Double.parseDouble(form.group(1)) * Math.pow(10, power);
    if (bits > 1e12) {
      throw new IllegalArgumentException("\"" + text + "\" is above the limit of 1000 Gbit/s");
    }
    return new Rate(Math.round(bits));
  }

  @Override
  public int compareTo(Rate other) {
    return Long.compare(bitsPerSecond, other.bitsPerSecond);
  }

  @Override
  public String toString() {
    int step = bitsPerSecond < 1000 ? 0 : Math.min(3, (int) Math.log10((double) bitsPerSecond) / 3);
    BigDecimal value = BigDecimal.valueOf(bitsPerSecond, 3 * step);
    return value.round(new java.math.MathContext(3)).stripTrailingZeros().toPlainString()
        + List.of(" bit/s", " kbit/s", " Mbit/s", " Gbit/s").get(step);
  }
}
