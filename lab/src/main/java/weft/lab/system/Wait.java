package weft.lab.system;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import weft.core.report.Refusal;
import weft.core.settings.Values;

/** Waiting on conditions. */
public final class Wait {
  /** Long enough for a mesh on a loaded machine. */
  public static final Duration PATIENCE = Duration.ofSeconds(60);

  private Wait() {}

  /** Returns how long the condition took to hold. {@code what} completes "waiting for". */
  public static Duration until(String what, BooleanSupplier condition) {
    return until(what, PATIENCE, condition);
  }

  public static Duration until(String what, Duration limit, BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      long waited = System.nanoTime() - start;
      if (waited > limit.toNanos()) {
        throw Refusal.failed("gave up after " + Values.format(limit) + " of waiting for " + what);
      }
      pause(Duration.ofNanos(Math.min(200_000_000, 5_000_000 + waited / 20)));
    }
    return Duration.ofNanos(System.nanoTime() - start);
  }

  /** Lets time pass, where the time itself is the point: a measuring window, or a flap. */
  public static void pause(Duration time) {
    try {
      TimeUnit.NANOSECONDS.sleep(time.toNanos());
    } catch (InterruptedException interrupted) {
      throw interrupted();
    }
  }

  public static void join(Thread thread) {
    try {
      thread.join();
    } catch (InterruptedException interrupted) {
      throw interrupted();
    }
  }

  /**
   * Never returns once the process is ending, as after Ctrl-C. Whatever fails then is only the lab
   * being taken down, and should be neither reported nor carried on from.
   */
  public static void ifExiting() {
    // The signal reaches child processes too, which may end before the JVM has noticed it.
    pause(Duration.ofMillis(100));
    try {
      Runtime.getRuntime().removeShutdownHook(new Thread());
    } catch (IllegalStateException exiting) {
      join(Thread.currentThread());
    }
  }

  static Refusal interrupted() {
    Thread.currentThread().interrupt();
    return Refusal.failed("interrupted");
  }
}
