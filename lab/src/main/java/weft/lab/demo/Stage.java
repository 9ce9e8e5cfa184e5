package weft.lab.demo;

import java.io.PrintStream;
import java.util.Locale;
import weft.lab.mesh.Machine;
import weft.lab.system.Output;

/** Where a demo tells its story, so that all demos look alike. */
public final class Stage {
  private final PrintStream out;
  private int steps;

  public Stage(PrintStream out) {
    this.out = out;
  }

  /** A numbered heading. */
  public void step(String heading) {
    steps++;
    out.println((steps == 1 ? "" : "\n") + steps + ". " + heading);
  }

  /** Indented lines, formatted as by {@link String#format}. */
  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
  public void say(String format, Object... values) {
    print(String.format(Locale.ROOT, format, values));
  }

  /** Shows a command, runs it on a machine, and shows what it printed. */
  public Output show(Machine machine, String... command) {
    print(machine.name() + "$ " + String.join(" ", command));
    Output output = machine.run(command);
    print(output.checked());
    return output;
  }

  private void print(String text) {
    text.lines().forEach(line -> out.println(line.isEmpty() ? "" : "   " + line));
  }
}
