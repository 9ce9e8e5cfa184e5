package weft.sdr.sweep;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.Arrays;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/**
 * One row of {@code date, time, low Hz, high Hz, step Hz, samples, dB, dB, ...}.
 *
 * <p>The date and time are not read. The tools disagree on the zone and the precision, and a router
 * may have no clock; a row is as old as its arrival.
 */
public final class SweepCsv {
  private static final int FIRST_BIN = 6;

  /** rtl_power prints its last bin twice, and up to two more when it crops. */
  private static final int MAX_SURPLUS = 3;

  private static final Pattern NO_FIGURE =
      Pattern.compile("(?i)[-+]?(nan(\\(ind\\))?|inf(inity)?|1\\.#[a-z]+[0-9]*)|");

  private SweepCsv() {}

  /**
   * Reads a row, also as a spreadsheet saves it: quoted, or with tabs or semicolons.
   *
   * @throws IllegalArgumentException with what is wrong with it
   */
  public static Hop parse(String line) {
    String[] fields = fields(line);
    if (fields.length <= FIRST_BIN) {
      throw new IllegalArgumentException("it has fewer than 7 fields");
    }
    if (fields[0].chars().noneMatch(Character::isDigit)) {
      throw new IllegalArgumentException("it does not start with a date");
    }
    Band band = new Band(number(fields[2]), number(fields[3]));
    double stepHz = number(fields[4]);
    if (band.lowHz() < 0 || band.highHz() > 1e12 || band.widthHz() < 1 || stepHz <= 0) {
      throw new IllegalArgumentException("its frequencies are out of order or out of range");
    }
    double exact = band.widthHz() / stepHz;
    // The step is printed to a hundredth of a hertz, which blurs the count of very fine bins.
    long blur = (long) (exact * 0.005 / stepHz + 0.5);
    long bins = Math.max(1, Math.round(exact));
    int values = fields.length - FIRST_BIN;
    if (values < bins - blur || values - MAX_SURPLUS - blur > bins || bins > SweepReader.MAX_BINS) {
      throw new IllegalArgumentException("it has " + values + " values for " + bins + " bins");
    }
    double[] power = new double[(int) Math.min(bins, values)];
    Arrays.setAll(power, bin -> power(fields[FIRST_BIN + bin]));
    if (Arrays.stream(power).allMatch(Double::isNaN)) {
      throw new IllegalArgumentException("no bin has a figure");
    }
    return new Hop(band, power);
  }

  /** A row as soapy_power would print it. */
  public static String format(Instant time, Hop hop, int samples) {
    StringJoiner row = new StringJoiner(", ");
    row.add(time.toString().replace("T", ", ").replace("Z", ""));
    row.add(Long.toString(Math.round(hop.band().lowHz())));
    row.add(Long.toString(Math.round(hop.band().highHz())));
    row.add(Double.toString(hop.bin(0).widthHz())).add(Integer.toString(samples));
    for (int bin = 0; bin < hop.bins(); bin++) {
      double decibels = Hop.decibels(hop.power(bin));
      row.add(Double.isFinite(decibels) ? Double.toString(Math.rint(decibels * 100) / 100) : "nan");
    }
    return row.toString();
  }

  private static String[] fields(String line) {
    String plain = line.replace("\"", "").replace('\u2212', '-').replace('\u00A0', ' ').strip();
    if (plain.indexOf(';') >= 0) {
      return plain.replace(',', '.').split(";");
    }
    // Tabs separate the fields, unless they merely pad those that commas separate.
    boolean tabs = plain.indexOf('\t') >= 0 && !plain.contains(",\t") && !plain.contains("\t,");
    return tabs ? plain.replace(',', '.').split("\t") : plain.split(",");
  }

  private static double power(String field) {
    String text = field.strip();
    boolean mayBeWord = text.length() < 2 || text.indexOf('#') >= 0 || text.indexOf('.') < 0;
    if (mayBeWord && NO_FIGURE.matcher(text).matches()) {
      return Double.NaN;
    }
    double decibels = number(text);
    if (Math.abs(decibels) > 400) {
      throw new IllegalArgumentException(text + " dB is no plausible power");
    }
    return Hop.linear(decibels);
  }

  private static double number(String field) {
    String text = field.strip();
    try {
      double value = text.length() <= 40 ? new BigDecimal(text).doubleValue() : Double.NaN;
      if (Double.isFinite(value)) {
        return value;
      }
    } catch (NumberFormatException notANumber) {
      throw new IllegalArgumentException("\"" + text + "\" is not a number", notANumber);
    }
    throw new IllegalArgumentException("a field is too long or too large");
  }
}
