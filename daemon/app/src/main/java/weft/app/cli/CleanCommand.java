package weft.app.cli;

import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import weft.app.config.ConfigSource;
import weft.app.daemon.Leftovers;

@Command(
    name = "clean",
    description = "Remove the routes and restore the sysctls that a killed daemon left.")
final class CleanCommand implements Runnable {
  @Option(
      names = {"-c", "--config"},
      paramLabel = "FILE",
      description = "The daemon's configuration file. Default: /etc/weft/weft.conf.")
  private Path file = ConfigSource.DEFAULT_FILE;

  @Override
  public void run() {
    System.out.println(
        Leftovers.remove(file) ? "removed the routes of an earlier run" : "no routes were left");
  }
}
