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
    name = "explain",
    description = "Print the path to an address, each link's cost, and the runner-up.")
final class ExplainCommand implements Runnable {
  @Parameters(paramLabel = "ADDRESS", description = "An IPv4 or IPv6 address, or a node's name.")
  private String address = "";

  @Option(names = "--json", description = "Print JSON, with every field.")
  private boolean json;

  @Mixin private SocketOption socket = new SocketOption();

  private final Map<String, String> flow = new TreeMap<>();

  @Option(names = "--from", paramLabel = "ADDRESS", description = "The flow's source address.")
  void from(String value) {
    flow.put("from", value);
  }

  @Option(names = "--proto", paramLabel = "udp|tcp", description = "The flow's protocol.")
  void proto(String value) {
    flow.put("proto", value);
  }

  @Option(names = "--sport", paramLabel = "N", description = "The flow's source port.")
  void sport(String value) {
    flow.put("sport", value);
  }

  @Option(names = "--dport", paramLabel = "N", description = "The flow's destination port.")
  void dport(String value) {
    flow.put("dport", value);
  }

  @Option(
      names = "--ingress",
      paramLabel = "IFACE",
      description = "The interface that the flow comes in on.")
  void ingress(String value) {
    flow.put("ingress", value);
  }

  @Override
  public void run() {
    socket.print(new Request("explain", flow).with("address", address), json);
  }
}
