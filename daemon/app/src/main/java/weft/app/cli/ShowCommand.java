package weft.app.cli;

import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.app.plugin.SocketOption;
import weft.core.report.Request;

@Command(name = "show", description = "Print what the running daemon knows.")
final class ShowCommand implements Runnable {
  @Parameters(
      paramLabel = "TOPIC",
      arity = "0..1",
      completionCandidates = Topics.class,
      description = "${COMPLETION-CANDIDATES}, or one that the running mode adds. Default: status.")
  private String topic = "status";

  @Option(names = "--json", description = "Print JSON, with every field.")
  private boolean json;

  @Mixin private SocketOption socket = new SocketOption();

  @Override
  public void run() {
    socket.print(Request.of("show " + topic.toLowerCase(Locale.ROOT)), json);
  }

  /** The topics that every daemon has. */
  static final class Topics implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return List.of("status", "neighbors", "routes", "topology", "names", "spectrum", "counters")
          .iterator();
    }
  }
}
