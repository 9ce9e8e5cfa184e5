package weft.app.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import weft.app.config.ConfigSource;
import weft.app.daemon.Daemon;
import weft.core.report.Printable;
import weft.core.report.Refusal;
import weft.core.settings.SettingsException;

/** Runs one command line, and turns whatever goes wrong into one line and an exit code. */
public final class Cli {
  private Cli() {}

  /** Returns the exit code: 0 done, 1 failed, 2 wrong usage or configuration. */
  public static int execute(String... arguments) {
    try {
      Optional<ConfigSource> plainRun = plainRun(List.of(arguments));
      return plainRun.isPresent() ? Daemon.run(plainRun.get()) : Commands.execute(arguments);
    } catch (RuntimeException | ServiceConfigurationError | LinkageError trouble) {
      return complain(trouble);
    }
  }

  /** The usual forms of {@code weft run}, read without picocli to spare the daemon its weight. */
  static Optional<ConfigSource> plainRun(List<String> words) {
    if (words.isEmpty() || !words.get(0).equals("run")) {
      return Optional.empty();
    }
    List<String> rest = words.subList(1, words.size());
    if (rest.size() == 2 && rest.get(0).equals("--config") && !rest.get(1).startsWith("-")) {
      return Optional.of(ConfigSource.ofFile(Path.of(rest.get(1))));
    }
    if (rest.isEmpty()) {
      return Optional.of(ConfigSource.DEFAULT_FILE).filter(Files::exists).map(ConfigSource::ofFile);
    }
    return rest.stream().anyMatch(word -> word.startsWith("-"))
        ? Optional.empty()
        : Optional.of(ConfigSource.ofInterfaces(rest));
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
