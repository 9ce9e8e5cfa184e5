package weft.app.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import weft.app.config.AbsentInterfaces;
import weft.app.config.ConfigSource;
import weft.core.config.InterfaceSettings;
import weft.core.config.RouterSettings;
import weft.core.report.Printable;
import weft.core.report.Report;

@Command(
    name = "check",
    description = "Check a configuration. This needs no root and changes nothing.")
final class CheckCommand implements Runnable {
  @Mixin private SourceOptions options = new SourceOptions();

  @Option(
      names = {"-q", "--quiet"},
      description = "Print errors only.")
  private boolean quiet;

  @Override
  public void run() {
    ConfigSource source = options.source();
    RouterSettings router = source.load().router();
    if (quiet) {
      return;
    }
    Report summary = new Report();
    summary
        .facts()
        .put("configuration", "valid")
        .put("mode", router.modeName())
        .put("interfaces", router.interfaces().stream().map(InterfaceSettings::pattern).toList())
        .put("announce", router.announce());
    if (router.onDemand()) {
      summary
          .facts()
          .put(
              "note",
              "mode "
                  + router.modeName()
                  + " speaks only IPv4, so each interface needs an IPv4 address");
    }
    System.out.print(summary.toText());
    AbsentInterfaces.present()
        .ifPresent(
            present ->
                AbsentInterfaces.warnings(router.interfaces(), present)
                    .values()
                    .forEach(text -> System.err.println("weft: warning: " + Printable.of(text))));
  }
}
