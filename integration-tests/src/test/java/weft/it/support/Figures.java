package weft.it.support;

import java.time.Duration;
import java.util.Locale;

/**
 * Prints what a test measured. No test bounds a time or a throughput, since a loaded machine would
 * break the bound; the figure is for whoever reads the log.
 */
public final class Figures {
  private Figures() {}

  public static Duration note(String what, Duration time) {
    System.out.printf(Locale.ROOT, "Measured: %s: %.3f s%n", what, time.toNanos() / 1e9);
    return time;
  }

  public static double note(String what, double value, String unit) {
    System.out.printf(Locale.ROOT, "Measured: %s: %.2f %s%n", what, value, unit);
    return value;
  }
}
