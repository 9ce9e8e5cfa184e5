package weft.slca;

import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import weft.core.report.Request;
import weft.core.report.Row;
import weft.core.time.Timer;
import weft.core.virtual.DataPacket;
import weft.core.virtual.VirtualLink;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;
import weft.core.virtual.Walk;

/** The six nodes of the paper's figure 1 as whole routers in virtual time. */
final class PaperMesh {
  static final String MODE = "mode = slca\n";

  final VirtualMesh mesh;
  private final Map<String, VirtualNode> nodes = new LinkedHashMap<>();
  private final Map<String, VirtualLink> links = new HashMap<>();

  PaperMesh(long seed, String configuration) {
    mesh = new VirtualMesh(seed);
    for (String name : List.of("S", "1", "2", "3", "4", "D")) {
      nodes.put(name, mesh.node(name, MODE + "name = n" + name + "\n" + configuration));
    }
    link("S", "1", 5);
    link("1", "3", 6);
    link("3", "D", 5);
    link("S", "2", 7);
    link("2", "4", 7);
    link("4", "D", 7);
  }

  private void link(String from, String to, int mbit) {
    String settings = "type = wired, rate = " + mbit + "Mbit";
    links.put(
        from + to,
        mesh.link(node(from).radio("to" + to, settings), node(to).radio("to" + from, settings)));
  }

  PaperMesh start() {
    mesh.start();
    return run(5);
  }

  PaperMesh run(double seconds) {
    mesh.run(Duration.ofMillis(Math.round(1000 * seconds)));
    return this;
  }

  VirtualNode node(String name) {
    return nodes.get(name);
  }

  VirtualLink link(String ends) {
    return links.get(ends);
  }

  /** A request to reserve for the stream from S to port 5004 of D, with changes like "rate=1M". */
  static Request stream(String... changes) {
    Request request =
        new Request(
            "reserve add",
            Map.of(
                "from",
                "10.77.0.1",
                "to",
                "10.77.0.6",
                "proto",
                "udp",
                "dport",
                "5004",
                "rate",
                "5Mbit/s"));
    for (String change : changes) {
      String[] parts = change.split("=", 2);
      request = request.with(parts[0], parts[1]);
    }
    return request;
  }

  /** Reserves at a node, lets the news spread, and gives the answer. */
  Row reserve(String at, String... changes) {
    Row answer = node(at).command(stream(changes)).facts();
    run(0.5);
    return answer;
  }

  static Request about(String command, Row reservation) {
    return Request.of("reserve " + command).with("id", String.valueOf(reservation.get("id")));
  }

  List<Row> reservations(String at) {
    return node(at).command(Request.of("show reservations")).table("reservations");
  }

  DataPacket packet(String from, String to, int sourcePort, int destinationPort) {
    return DataPacket.udp(node(from).address(), node(to).address(), sourcePort, destinationPort);
  }

  /** The nodes that a packet to a port visits, such as "S24D". */
  String path(String from, String to, int port) {
    return path(from, packet(from, to, 40_000, port));
  }

  String path(String from, DataPacket packet) {
    Walk walk = mesh.walk(node(from), packet);
    return String.join("", walk.names()) + (walk.delivered() ? "" : " " + walk.outcome());
  }

  Timer send(String from, String to, int port, double mbit) {
    DataPacket tenMillis = packet(from, to, 40_000, port).withSize((int) (mbit * 1250));
    return mesh.stream(node(from), tenMillis, Duration.ofMillis(10));
  }

  /** The running nodes that hold a rule. */
  String withRules() {
    return mesh.nodes().stream()
        .filter(node -> node.running() && !node.forwarding().rules().isEmpty())
        .map(VirtualNode::name)
        .collect(Collectors.joining());
  }
}
