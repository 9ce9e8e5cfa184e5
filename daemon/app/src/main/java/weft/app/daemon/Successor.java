package weft.app.daemon;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import weft.app.config.ConfigSource;
import weft.app.config.Installation;
import weft.core.report.Refusal;

/** The release that is installed now, which takes this process's place in a restart. */
record Successor(ConfigSource source) {
  private static final int CHECK_SECONDS = 45;

  /**
   * Has it check the configuration, so that no running daemon gives way to one that cannot start.
   */
  void vet() throws InterruptedException {
    if (source
        .file()
        .filter(file -> Files.exists(file) && !Files.isRegularFile(file))
        .isPresent()) {
      throw Refusal.failed(source + " cannot be read twice; stop the daemon and start it again");
    }
    try {
      Process check =
          new ProcessBuilder(command("check", "--quiet")).redirectErrorStream(true).start();
      if (!check.waitFor(CHECK_SECONDS, TimeUnit.SECONDS)) {
        check.destroyForcibly();
        throw Refusal.failed(
            "'weft check' does not finish, so the daemon stays; run it to see why");
      }
      String said = new String(check.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      if (check.exitValue() != 0) {
        String cause = said.strip().lines().reduce("'weft check' failed", (earlier, last) -> last);
        String line = cause.replaceFirst("^weft: ", "") + " (the daemon was not restarted)";
        throw check.exitValue() == 2 ? Refusal.usage(line) : Refusal.failed(line);
      }
    } catch (IOException missing) {
      throw Refusal.failed(missing.getMessage() + "; install weft again, then restart");
    }
  }

  /** Does not return. */
  void takeOver() {
    OwnProcess.become(command("run"));
  }

  private List<String> command(String... words) {
    Path launcher =
        Installation.launcher()
            .orElseThrow(
                () ->
                    Refusal.failed("bin/weft did not start this daemon; send it SIGUSR1 instead"));
    List<String> command = new ArrayList<>(List.of(launcher.toString()));
    command.addAll(List.of(words));
    command.addAll(source.arguments());
    return command;
  }
}
