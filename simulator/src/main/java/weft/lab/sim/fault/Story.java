package weft.lab.sim.fault;

import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** What happened in a run, a line for each event with its virtual time. */
record Story(LongSupplier clock, Consumer<String> lines) {
  void tell(String event) {
    lines.accept(String.format(Locale.ROOT, "%9.3f  %s", clock.getAsLong() / 1e9, event));
  }
}
