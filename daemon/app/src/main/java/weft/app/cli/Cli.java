package weft.app.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ServiceConfigurationError;
import weft.core.report.Printable;
import weft.core.report.Refusal;
import weft.core.settings.SettingsException;

/** Runs one command line, and turns whatever goes wrong into one line and an exit code. */
public final class Cli {
  private Cli() {}

  /** Returns the exit code: 0 done, 1 failed, 2 wrong usage or configuration. */
  public static int execute(String... arguments) {
    try {
      return Commands.execute(arguments);
    } catch (RuntimeException | ServiceConfigurationError | LinkageError trouble) {
      return complain(trouble);
    }
  }

  static int complain(Throwable trouble) {
    System.err.println("weft: " + Printable.of(describe(trouble)));
    if (System.getenv("WEFT_DEBUG") != null) {
      trouble.printStackTrace(System.err);
    }
    if (trouble instanceof Refusal refusal) {
      return refusal.exitCode();
    }
    return trouble instanceof SettingsException ? 2 : 1;
  }

  private static String describe(Throwable trouble) {
    if (trouble instanceof Refusal
        || trouble instanceof SettingsException
        || trouble instanceof UncheckedIOException
        || trouble.getClass() == IOException.class) {
      return String.valueOf(trouble.getMessage());
    }
    if (trouble instanceof ServiceConfigurationError) {
      return "a plugin does not load (" + trouble.getMessage() + "); update or remove its jar";
    }
    return "unexpected " + trouble + "; set WEFT_DEBUG=1 to see where";
  }
}
