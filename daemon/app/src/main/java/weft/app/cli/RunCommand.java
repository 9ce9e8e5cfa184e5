package weft.app.cli;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import weft.app.daemon.Daemon;

@Command(
    name = "run",
    description = "Run the daemon in the foreground.",
    footer = {
      "%nSIGTERM and SIGINT say goodbye and remove the routes. SIGHUP reloads.",
      "SIGUSR1 ends the process but leaves the routes, for the next run to adopt."
    })
final class RunCommand implements Callable<Integer> {
  @Mixin private SourceOptions options = new SourceOptions();

  @Override
  public Integer call() {
    return Daemon.run(options.source());
  }
}
