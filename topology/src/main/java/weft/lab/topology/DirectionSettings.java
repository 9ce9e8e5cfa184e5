package weft.lab.topology;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weft.core.net.Rate;
import weft.core.settings.Settings;
import weft.core.settings.Values;

/** Loss, rate, burst, delay and SNR as users write them, in files and on the command line. */
public final class DirectionSettings {
  /** In the order in which they must be applied. */
  public static final List<String> KEYS = List.of("loss", "rate", "burst", "delay", "snr");

  private static final Pattern SIZE =
      Pattern.compile("([0-9]{1,8}(?:\\.[0-9]{1,3})?)\\h*(|k|ki|m|mi)(?:|b|bytes?)");

  private DirectionSettings() {}

  /** Each layer overrides those before it. */
  static Direction read(List<Settings> layers) {
    Direction way = Direction.PERFECT;
    for (String key : KEYS) {
      for (Settings layer : layers) {
        Direction before = way;
        way = layer.optional(key, text -> apply(before, key, text)).orElse(before);
      }
    }
    return way;
  }

  /** With one of the {@link #KEYS} set; throws an IllegalArgumentException that names the cure. */
  public static Direction apply(Direction way, String key, String text) {
    return switch (key) {
      case "loss" -> way.loss(loss(text));
      case "rate" -> way.rate(text.equalsIgnoreCase("unlimited") ? null : Rate.parse(text));
      case "burst" -> way.burst(bytes(text));
      case "snr" -> way.snr(measure(text, "dB"));
      default -> way.delay(Values.duration(text));
    };
  }

  /** Reads a number with or without its unit, such as "22" or "22 dB". */
  public static double measure(String text, String unit) {
    Matcher form =
        Pattern.compile("(?i)(-?[0-9]{1,6}(?:\\.[0-9]{1,17})?)\\h*(?:" + unit + ")?")
            .matcher(text.strip());
    if (!form.matches()) {
      throw new IllegalArgumentException("\"" + text + "\" is not a number of " + unit);
    }
    return Double.parseDouble(form.group(1));
  }

  /** Reads "0.3" or "30%". */
  private static double loss(String text) {
    try {
      return Values.number(text, 0, 1);
    } catch (IllegalArgumentException wrong) {
      throw new IllegalArgumentException(
          "\"" + text + "\" is not a loss; write a share like 0.3, or 30%", wrong);
    }
  }

  /** Reads "8000", "8 kB" or "8 KiB". */
  static int bytes(String text) {
    Matcher form = SIZE.matcher(text.strip().toLowerCase(Locale.ROOT));
    if (!form.matches()) {
      throw new IllegalArgumentException("\"" + text + "\" is not a size; write one like \"8 kB\"");
    }
    int unit =
        switch (form.group(2)) {
          case "k" -> 1000;
          case "ki" -> 1 << 10;
          case "m" -> 1_000_000;
          case "mi" -> 1 << 20;
          default -> 1;
        };
    return (int) (Double.parseDouble(form.group(1)) * unit);
  }
}
