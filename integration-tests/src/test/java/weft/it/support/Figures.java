package weft.it.support;

import java.time.Duration;
import java.util.Locale;

/**
 * Prints what a test measured. A test's own bound on a time is loose, so that it holds on a loaded
 * machine; the figure shows how far inside it the run was.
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
