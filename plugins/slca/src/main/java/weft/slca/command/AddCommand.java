package weft.slca.command;

import java.util.Map;
import java.util.TreeMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import weft.app.plugin.SocketOption;
import weft.core.report.Request;

@Command(
    name = "add",
    sortOptions = false,
    sortSynopsis = false,
    description = {
      "Reserve bandwidth between two sockets, in both directions.",
      "Prints the ID on standard output, and the path and the bandwidth on standard error."
    })
final class AddCommand implements Runnable {
  private final Map<String, String> arguments = new TreeMap<>();

  @Option(
      names = "--from",
      required = true,
      paramLabel = "A",
      description = "One end: an address, or the name of a node.")
  void from(String value) {
    arguments.put("from", value);
  }

  @Option(names = "--to", required = true, paramLabel = "B", description = "The other end.")
  void to(String value) {
    arguments.put("to", value);
  }

  @Option(
      names = "--proto",
      required = true,
      paramLabel = "udp|tcp",
      description = "The transport protocol.")
  void proto(String value) {
    arguments.put("proto", value);
  }

  @Option(names = "--sport", paramLabel = "N", description = "The port at A. Default: any.")
  void sport(String value) {
    arguments.put("sport", value);
  }

  @Option(names = "--dport", paramLabel = "N", description = "The port at B. Default: any.")
  void dport(String value) {
    arguments.put("dport", value);
  }

  @Option(
      names = "--rate",
      required = true,
      paramLabel = "RATE",
      description = "The bandwidth in each direction, such as 5Mbit/s.")
  void rate(String value) {
    arguments.put("rate", value);
  }

  @Option(
      names = "--ttl",
      paramLabel = "TIME",
      description =
          "End after this time, such as 60s, unless renewed. Default: stand until removed.")
  void ttl(String value) {
    arguments.put("ttl", value);
  }

  @Option(
      names = "--idle",
      paramLabel = "TIME",
      description = "End once the flow has carried nothing for this long.")
  void idle(String value) {
    arguments.put("idle", value);
  }

  @Option(
      names = "--priority",
      paramLabel = "0..7",
      description = "Higher ones are served first. Default: 0.")
  void priority(String value) {
    arguments.put("priority", value);
  }

  @Option(names = "--force", description = "Reserve even if the bandwidth is not there.")
  private boolean force;

  @Option(names = "--json", description = "Print JSON, with every field.")
  private boolean json;

  @Mixin private SocketOption socket = new SocketOption();

  @Override
  public void run() {
    Request request = new Request("reserve add", arguments).with("force", Boolean.toString(force));
    if (json) {
      socket.print(request, true);
      return;
    }
    // The answer's first line is "id", spaces and the ID.
    String[] answer = socket.client().text(request).split("\n", 2);
    System.out.println(answer[0].substring(answer[0].lastIndexOf(' ') + 1));
    System.err.print(answer[1]);
  }
}
