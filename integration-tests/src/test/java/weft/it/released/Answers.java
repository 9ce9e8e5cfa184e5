package weft.it.released;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import weft.app.control.Json;
import weft.core.report.Refusal;
import weft.core.report.Request;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.topology.Link;
import weft.lab.topology.Topology;

/**
 * What a running daemon has answered so far: JSON fields, HTTP routes and metrics. Each line starts
 * with the mode that it was seen in.
 */
final class Answers {
  static final List<String> MODES = List.of("olsr", "ett", "libra", "slca", "samer", "racarp");

  static final Topology MESH =
      Topology.empty()
          .link(Link.radio("a", "b", 1).mbit(20))
          .link(Link.radio("b", "c", 6).mbit(20))
          .node("c", node -> node.announce("10.80.3.0/24"))
          .config("measure = [rtt], racarp.prefixes = [\"10.77.0.0/16\"]")
          .node(
              "a",
              node ->
                  node.config(
                      "http.listen = 8080, txtinfo.listen = 2006, jsoninfo.listen = 9090,"
                          + " netjson.listen = 2005"));

  private static final List<String> TOPICS =
      List.of("status", "neighbors", "routes", "topology", "names", "spectrum", "counters");

  private static final String OLSRD_ROUTES =
      "/all /runtime /startup /neighbors /neighbours /links /routes /hna /mid /topology /gateways"
          + " /interfaces /2hop /version";

  private static final Map<Integer, String> ROUTES =
      Map.of(
          8080,
          "/ /index.html /metrics /health /health/live /api/status /api/neighbors /api/routes"
              + " /api/topology /api/spectrum /api/history /api/explain?address=10.77.0.3"
              + " /netjson/NetworkGraph /netjson/NetworkRoutes /netjson/NetworkCollection",
          2006,
          OLSRD_ROUTES,
          9090,
          OLSRD_ROUTES,
          2005,
          "/NetworkGraph /NetworkRoutes /NetworkCollection");

  /** Those whose JSON is not that of a command, or of a part of another route. */
  private static final String OWN_JSON =
      "8080/(health.*|api/history|netjson/Network[GR].*)|9090/all";

  final SortedSet<String> lines = new TreeSet<>();

  private final Lab lab;
  private final LabNode node;

  Answers(Lab lab) {
    this.lab = lab;
    node = lab.node("a");
    node.ping("c", 20);
  }

  void enter(String mode) {
    lab.nodes().forEach(each -> each.configure("mode = " + mode).ask(Request.of("reload")));
    node.ask(
        Request.of("spectrum report")
            .with("interface", "ch1")
            .with("busy", "0.1")
            .with("noise", "-95"));
  }

  void collect(String mode) {
    TOPICS.forEach(topic -> ask(mode, Request.of("show " + topic)));
    ask(mode, Request.of("explain").with("address", "10.77.0.3"));
    if (mode.equals("slca")) {
      ask(
          mode,
          new Request(
              "reserve add",
              Map.of(
                  "from",
                  "10.77.0.1",
                  "to",
                  "10.77.0.3",
                  "proto",
                  "udp",
                  "rate",
                  "1kbit/s",
                  "ttl",
                  "5s")));
      ask(mode, Request.of("show reservations"));
      get(mode, 8080, "/api/reservations");
    }
    if (mode.equals("ett")) {
      ROUTES.forEach(
          (port, paths) -> List.of(paths.split(" ")).forEach(path -> get(mode, port, path)));
      Offered.addFields(
          "ett doctor ", Json.parse(node.run("weft", "doctor", "--json").stdout()).value(), lines);
    }
  }

  private void ask(String mode, Request request) {
    try {
      Offered.addFields(mode + " " + request.command() + " ", node.ask(request).value(), lines);
    } catch (Refusal notYet) {
      // The mesh is still settling. If it stays so, the lines are missed.
    }
  }

  private void get(String mode, int port, String path) {
    String[] reply =
        node.namespace()
            .call(
                () -> {
                  try (Socket socket = new Socket("127.0.0.1", port)) {
                    socket.setSoTimeout(60_000);
                    socket
                        .getOutputStream()
                        .write(("GET " + path + " HTTP/1.0\r\n\r\n").getBytes(UTF_8));
                    return new String(socket.getInputStream().readAllBytes(), UTF_8);
                  }
                })
            .split("\r\n\r\n", 2);
    if (reply[0].matches("(?s)HTTP/1.. 200.*")) {
      String route = mode + " GET :" + port + path;
      lines.add(route);
      if ((port + path).matches(OWN_JSON)) {
        Offered.addFields(route + " ", Json.parse(reply[1]).value(), lines);
      } else if (path.equals("/metrics")) {
        reply[1].lines().filter(line -> !line.startsWith("#")).forEach(line -> metric(route, line));
      }
    }
  }

  private void metric(String route, String sample) {
    String name = route + " " + sample.split("[{ ]", 2)[0];
    lines.add(name);
    Offered.matches("[{,](\\w+)=\"", sample).forEach(label -> lines.add(name + "{" + label + "}"));
  }
}
