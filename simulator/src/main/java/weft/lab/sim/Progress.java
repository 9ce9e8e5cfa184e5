package weft.lab.sim;

import java.io.PrintStream;
import java.time.Duration;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import weft.core.time.Nanos;

/** Says how far a run has come, once it has taken long enough for someone to wonder. */
final class Progress implements LongConsumer {
  private final double totalNanos;
  private final boolean terminal;
  private final PrintStream out;
  private final LongSupplier clock;
  private final long startedAt;
  private double doneNanos;
  private long shownAt;

  /** On a terminal one line is rewritten every second; elsewhere a line is added every ten. */
  Progress(Duration total, boolean terminal, PrintStream out, LongSupplier clock) {
    this.totalNanos = total.toMillis() * 1e6;
    this.terminal = terminal;
    this.out = out;
    this.clock = clock;
    this.startedAt = clock.getAsLong();
    this.shownAt = startedAt;
  }

  @Override
  public synchronized void accept(long virtualNanos) {
    doneNanos += (double) virtualNanos;
    long now = clock.getAsLong();
    if (now - shownAt >= (terminal ? 1 : 10) * Nanos.SECOND) {
      shownAt = now;
      String line =
          "Simulating: "
              + (int) (100 * doneNanos / totalNanos)
              + "% after "
              + (now - startedAt) / Nanos.SECOND
              + " s";
      out.print(terminal ? "\r" + line : line + "\n");
    }
  }

  synchronized void erase() {
    if (terminal && shownAt != startedAt) {
      out.print("\r\033[K");
    }
  }
}
