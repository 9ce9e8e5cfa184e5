package weft.core.settings;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parsers for plain values. Each throws an IllegalArgumentException that names the cure. */
public final class Values {
  private static final Pattern DURATION =
      Pattern.compile("([0-9]{1,9}(?:\\.[0-9]{1,9})?)\\h*(\\p{L}+)");

  private Values() {}

  /** Reads "500 ms", "2s", "1.5 Minutes" and the like. A bare number is ambiguous, except 0. */
  public static Duration duration(String text) {
    if (text.strip().equals("0")) {
      return Duration.ZERO;
    }
    Matcher form = DURATION.matcher(text.strip().toLowerCase(Locale.ROOT));
    double unitNanos =
        switch (form.matches() ? form.group(2) : "") {
          case "us", "µs", "μs", "micros", "microsecond", "microseconds" -> 1e3;
          case "ms", "msec", "msecs", "millis", "millisecond", "milliseconds" -> 1e6;
          case "s", "sec", "secs", "second", "seconds" -> 1e9;
          case "m", "min", "mins", "minute", "minutes" -> 60e9;
          case "h", "hr", "hrs", "hour", "hours" -> 3600e9;
          case "d", "day", "days" -> 86_400e9;
          default ->
              throw new IllegalArgumentException(
                  "\"" + text + "\" is not a duration; write a number and a unit, like \"1.5 s\"");
        };
    return Duration.ofNanos(Math.round(Double.parseDouble(form.group(1)) * unitNanos));
  }

  /** A duration as people write it. */
  public static String format(Duration duration) {
    long nanos = duration.toNanos();
    boolean seconds = nanos >= 1_000_000_000L;
    return BigDecimal.valueOf(nanos, seconds ? 9 : 6).stripTrailingZeros().toPlainString()
        + (seconds ? " s" : " ms");
  }

  public static boolean flag(String text) {
    return switch (text.strip().toLowerCase(Locale.ROOT)) {
      case "on", "true", "yes" -> true;
      case "off", "false", "no" -> false;
      default -> throw new IllegalArgumentException("\"" + text + "\" is neither on nor off");
    };
  }

  /** A number within bounds; "30%" reads as 0.3. */
  public static double number(String text, double min, double max) {
    String digits = text.strip();
    boolean percent = digits.endsWith("%");
    try {
      BigDecimal value =
          new BigDecimal(digits.substring(0, digits.length() - (percent ? 1 : 0)).strip());
      double number = value.doubleValue() / (percent ? 100 : 1);
      if (number >= min && number <= max) {
        return number;
      }
    } catch (NumberFormatException notANumber) {
      throw new IllegalArgumentException(
          "\"" + text + "\" is not a number; write one " + range(min, max), notANumber);
    }
    throw new IllegalArgumentException(
        text + " is out of range; write a number " + range(min, max));
  }

  public static int integer(String text, int min, int max) {
    if (mayBeThousands(text)) {
      throw new IllegalArgumentException(
          text.strip() + " could mean thousands; write the number without a point");
    }
    double number = number(text, min, max);
    if (number != Math.rint(number)) {
      throw new IllegalArgumentException(
          text + " is not a whole number; write one " + range(min, max));
    }
    return (int) number;
  }

  /** Whether a number looks like 20.000, which much of the world reads as twenty thousand. */
  static boolean mayBeThousands(String text) {
    return text.strip().matches("[1-9][0-9]{0,2}\\.[0-9]{3}");
  }

  /** An enum constant by its {@link #word}, in any letter case. */
  public static <E extends Enum<E>> E choice(String text, Class<E> type) {
    Map<String, E> choices = new TreeMap<>();
    for (E constant : type.getEnumConstants()) {
      choices.put(word(constant), constant);
    }
    E chosen = choices.get(text.strip().toLowerCase(Locale.ROOT).replace('_', '-'));
    if (chosen == null) {
      throw new IllegalArgumentException(
          "\"" + text + "\" is unknown; " + Spelling.cure(text, choices.keySet()));
    }
    return chosen;
  }

  /** An enum constant as users read and write it: {@code ETX_FF} is "etx-ff". */
  public static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static String range(double min, double max) {
    return "from " + plain(min) + " to " + plain(max);
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }
}
