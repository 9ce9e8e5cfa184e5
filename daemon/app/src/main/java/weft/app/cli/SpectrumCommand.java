package weft.app.cli;

import java.util.Map;
import java.util.TreeMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.app.plugin.SocketOption;
import weft.core.report.Request;

@Command(
    name = "spectrum",
    description = "Give the running daemon a reading from an outside sensor.",
    subcommands = SpectrumCommand.ReportCommand.class)
final class SpectrumCommand {
  @Command(name = "report", description = "Report what a sensor found on a radio's channel.")
  static final class ReportCommand implements Runnable {
    private final Map<String, String> arguments = new TreeMap<>();

    @Mixin private SocketOption socket = new SocketOption();

    @Parameters(paramLabel = "IFACE", description = "The mesh interface.")
    private String interfaceName = "";

    @Option(
        names = "--primary",
        paramLabel = "on|off",
        description = "Whether a primary user is transmitting. On silences the radio.")
    void primary(String value) {
      arguments.put("primary", value);
    }

    @Option(
        names = "--region",
        paramLabel = "on|off",
        description = "Whether a primary user lives on the channel here.")
    void region(String value) {
      arguments.put("region", value);
    }

    @Option(
        names = "--busy",
        paramLabel = "0..1",
        description = "The share of time that the channel is in use.")
    void busy(String value) {
      arguments.put("busy", value);
    }

    @Option(names = "--noise", paramLabel = "DBM", description = "The noise floor, in dBm.")
    void noise(String value) {
      arguments.put("noise", value);
    }

    @Option(
        names = "--stations",
        paramLabel = "ADDRESS=RATE,...",
        description = "The bit rate at which the radio sends to each neighbour.")
    void stations(String value) {
      arguments.put("stations", value);
    }

    @Option(
        names = "--valid-for",
        paramLabel = "TIME",
        description =
            "How long the reading counts. Default: 1min, but 10min for --primary and 1h for"
                + " --region.")
    void validFor(String value) {
      arguments.put("valid-for", value);
    }

    @Override
    public void run() {
      socket.print(
          new Request("spectrum report", arguments).with("interface", interfaceName), false);
    }
  }
}
