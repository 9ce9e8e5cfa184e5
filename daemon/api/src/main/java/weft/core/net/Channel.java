package weft.core.net;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The band that a radio occupies. */
public record Channel(int centerMhz, int widthMhz) implements Comparable<Channel> {
  private static final Pattern FORM =
      Pattern.compile(
          "(?i)(?:ch(?:annel)?\\h*+)?([0-9]{1,5}(?:\\.[0-9]{1,3})?)\\h*+([mg]hz)?"
              + "(?:\\h*+/\\h*+([0-9]{1,4})\\h*+(?:mhz)?)?");

  public Channel {
    if (centerMhz < 1 || centerMhz > 65_535 || widthMhz < 1 || widthMhz > 65_535) {
      throw new IllegalArgumentException("a channel's centre and width are 1 to 65535 MHz");
    }
  }

  /** A 20 MHz IEEE 802.11 channel at 2.4 or 5 GHz. */
  public static Channel ofNumber(int number) {
    if (number >= 1 && number <= 14) {
      return new Channel(number == 14 ? 2484 : 2407 + 5 * number, 20);
    }
    if (number >= 32 && number <= 177) {
      return new Channel(5000 + 5 * number, 20);
    }
    throw new IllegalArgumentException(
        number
            + " is not a Wi-Fi channel; write 1 to 14, 32 to 177, or a centre like \"5955 MHz\"");
  }

  /** Reads "36", "5180 MHz" or "5.18 GHz", optionally with a width: "42/80", "474 MHz/8". */
  public static Channel parse(String text) {
    Matcher form = FORM.matcher(text.strip());
    if (!form.matches() || (form.group(2) == null && form.group(1).contains("."))) {
      throw new IllegalArgumentException(
          "\"" + text + "\" is not a channel; write a number like 36, or \"5180 MHz\"");
    }
    double value = Double.parseDouble(form.group(1));
    int center =
        form.group(2) == null
            ? ofNumber((int) value).centerMhz
            : (int) Math.round("ghz".equalsIgnoreCase(form.group(2)) ? value * 1000 : value);
    return new Channel(center, form.group(3) == null ? 20 : Integer.parseInt(form.group(3)));
  }

  /** Whether the two bands share spectrum, as 2.4 GHz channels 1 and 3 do. */
  public boolean overlaps(Channel other) {
    return 2 * Math.abs(centerMhz - other.centerMhz) < widthMhz + other.widthMhz;
  }

  @Override
  public int compareTo(Channel other) {
    return centerMhz == other.centerMhz ? widthMhz - other.widthMhz : centerMhz - other.centerMhz;
  }

  /** The shortest form that {@link #parse} reads back. */
  @Override
  public String toString() {
    String center = centerMhz + " MHz";
    if (centerMhz == 2484) {
      center = "14";
    } else if (centerMhz >= 2412 && centerMhz <= 2472 && centerMhz % 5 == 2) {
      center = Integer.toString((centerMhz - 2407) / 5);
    } else if (centerMhz >= 5160 && centerMhz <= 5885 && centerMhz % 5 == 0) {
      center = Integer.toString((centerMhz - 5000) / 5);
    }
    return widthMhz == 20 ? center : center + "/" + widthMhz;
  }
}
