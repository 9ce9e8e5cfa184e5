package weft.sdr.sweep;

import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weft.core.net.Channel;

/** A range of frequencies. */
public record Band(double lowHz, double highHz) {
  private static final String NUMBER = "([0-9]{1,12}(?:\\.[0-9]{1,9})?)\\h*+";
  private static final Pattern FREQUENCY = Pattern.compile("(?i)" + NUMBER + "([kmg]?hz|[kmg])");
  private static final Pattern RANGE =
      Pattern.compile("(?i)" + NUMBER + "([a-z]*?)\\h*+(?:-|–|:|to)\\h*+" + NUMBER + "([a-z]+)");

  public static Band of(Channel channel) {
    double halfMhz = channel.widthMhz() / 2.0;
    return new Band((channel.centerMhz() - halfMhz) * 1e6, (channel.centerMhz() + halfMhz) * 1e6);
  }

  /** Reads "5600-5650 MHz", "900 MHz to 1.2 GHz", or a channel as {@link Channel#parse} does. */
  public static Band parse(String text) {
    Matcher range = RANGE.matcher(text.strip());
    if (!range.matches()) {
      try {
        return of(Channel.parse(text));
      } catch (IllegalArgumentException noChannel) {
        throw new IllegalArgumentException(
            "\"" + text + "\" is not a band; write one like \"5600-5650 MHz\", or a channel",
            noChannel);
      }
    }
    String lowUnit = range.group(2).isEmpty() ? range.group(4) : range.group(2);
    Band band = new Band(hertz(range.group(1) + lowUnit), hertz(range.group(3) + range.group(4)));
    if (band.widthHz() <= 0) {
      throw new IllegalArgumentException("\"" + text + "\" is empty; write the lower edge first");
    }
    return band;
  }

  /** Reads "2.4 MHz" or "2.4M". */
  public static double hertz(String text) {
    Matcher form = FREQUENCY.matcher(text.strip());
    if (!form.matches()) {
      throw new IllegalArgumentException(
          "\"" + text + "\" is not a frequency; write a number and a unit, like \"2.4 MHz\"");
    }
    int step = "hkmg".indexOf(Character.toLowerCase(form.group(2).charAt(0)));
    return new BigDecimal(form.group(1)).movePointRight(3 * step).doubleValue();
  }

  public double widthHz() {
    return highHz - lowHz;
  }

  public boolean overlaps(Band other) {
    return lowHz < other.highHz && other.lowHz < highHz;
  }

  /** The part that two overlapping bands share. */
  public Band shared(Band other) {
    return new Band(Math.max(lowHz, other.lowHz), Math.min(highHz, other.highHz));
  }

  /** The form that {@link #parse} reads back. */
  @Override
  public String toString() {
    return megahertz(lowHz) + "-" + megahertz(highHz) + " MHz";
  }

  private static String megahertz(double hertz) {
    return BigDecimal.valueOf(Math.round(hertz), 6).stripTrailingZeros().toPlainString();
  }
}
