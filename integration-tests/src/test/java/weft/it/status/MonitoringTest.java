package weft.it.status;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.app.control.Json;
import weft.core.report.Request;
import weft.it.support.Alongside;
import weft.it.support.Labs;
import weft.it.support.Needs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Disk;
import weft.lab.system.Job;
import weft.lab.system.Wait;
import weft.lab.topology.Daemon;
import weft.lab.topology.Link;
import weft.lab.topology.Topology;

@Alongside
class MonitoringTest {
  @RegisterExtension static final Labs LABS = new Labs();

  private static final int HTTP = 8080;
  private static final String SERVICES =
      "http.listen = 8080, txtinfo.listen = 2006, jsoninfo.listen = [9090, \"[::1]:9090\"]";

  private static Lab lab;
  private static LabNode node;

  @BeforeAll
  static void start() {
    lab =
        LABS.start(
            Topology.empty()
                .link(Link.radio("a", "b", 1).mbit(20))
                .link(Link.radio("a", "visitor", 1).mbit(20))
                .node("visitor", each -> each.daemon(Daemon.NONE))
                .node("a", each -> each.config(SERVICES + ", measure = [rtt]")));
    node = lab.node("a");
    node.awaitReach("b");
    Visitor.join(lab, "visitor", "a", List.of());
  }

  private static Socket connect(int port, String request) throws IOException {
    Socket socket = new Socket("127.0.0.1", port);
    socket.setSoTimeout(30_000);
    socket.getOutputStream().write(request.getBytes(UTF_8));
    return socket;
  }

  private static String ask(int port, String request) {
    return node.namespace()
        .call(
            () -> {
              try (Socket socket = connect(port, request)) {
                return new String(socket.getInputStream().readAllBytes(), UTF_8);
              }
            });
  }

  private static String get(int port, String path) {
    return ask(port, "GET " + path + " HTTP/1.1\r\nHost: localhost\r\n\r\n")
        .split("\r\n\r\n", 2)[1];
  }

  @Test
  void promtoolAcceptsTheMetricsAndTheRulesWhichNameOnlyRealMetrics() {
    Needs.program("promtool", "prometheus");
    node.ask(
        Request.of("spectrum report")
            .with("interface", "ch1")
            .with("busy", "0.4")
            .with("noise", "-92"));
    Path rules = Needs.checkout().resolve("conf/prometheus-alerts.yml");
    String dashboard = Disk.read(rules.resolveSibling("grafana-dashboard.json"));
    List<String> used =
        Pattern.compile("weft_\\w+")
            .matcher(Disk.read(rules) + dashboard)
            .results()
            .map(name -> "# TYPE " + name.group() + " ")
            .toList();
    String quoted = Visitor.SPELLED_OUT.replace("\\", "\\\\").replace("\"", "\\\"");
    await()
        .atMost(Wait.PATIENCE)
        .untilAsserted(() -> assertThat(get(HTTP, "/metrics")).contains(used).contains(quoted));
    node.sh(
        "promtool check metrics <"
            + Disk.write(node.folder().resolve("metrics"), get(HTTP, "/metrics")));
    node.run("promtool", "check", "rules", rules.toString()).checked();

    String panels =
        Json.parse(dashboard).get("panels").list().stream()
            .map(panel -> panel.get("targets").list().get(0).get("expr").text())
            .map(
                query ->
                    "  - expr: '" + query + "'\n    record: panel" + Math.abs(query.hashCode()))
            .collect(Collectors.joining("\n", "groups:\n- name: panels\n  rules:\n", "\n"));
    assertThat(
            node.sh("promtool check rules " + Disk.write(node.folder().resolve("panels"), panels)))
        .contains("12 rules");
  }

  @Test
  void collectdReadsLinksRoutesAndTopology() {
    Path collectd = Needs.program("collectd", "collectd-core");
    Path configuration =
        Disk.write(
            node.folder().resolve("collectd.conf"),
            """
            Hostname "a"
            BaseDir "%s"
            Interval 0.5
            LoadPlugin olsrd
            LoadPlugin csv
            <Plugin olsrd>
              Host "127.0.0.1"
              CollectLinks "Detail"
              CollectRoutes "Detail"
              CollectTopology "Detail"
            </Plugin>
            <Plugin csv>
              DataDir "values"
            </Plugin>
            """
                .formatted(node.folder()));
    try (Job running =
        node.spawn(List.of(collectd.toString(), "-f", "-C", configuration.toString()))) {
      await()
          .atMost(Wait.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(node.run("grep", "-r", "", node.folder() + "/values").stdout())
                      .containsPattern("olsrd-links/links-.*,2\\.0")
                      .containsPattern("olsrd-links/signal_quality-10.77.0.1-10.77.0.2-lq-.*,1\\.0")
                      .containsPattern("olsrd-routes/routes-.*,2\\.0")
                      .containsPattern("olsrd-routes/route_metric-10.77.0.2.*,1\\.0")
                      .containsPattern("olsrd-topology/links-.*,4\\.0"));
    }
  }

  @Test
  void theInfoPortsAnswerHttpAndBareRequestsAlike() {
    await()
        .atMost(Wait.PATIENCE)
        .untilAsserted(
            () -> {
              assertThat(get(2006, "/hna"))
                  .isEqualTo(ask(2006, "/hna\n"))
                  .startsWith("Table: HNA\n");
              for (String answer : List.of(get(9090, "/links"), ask(9090, "/links"))) {
                assertThat(Json.parse(answer).get("links").where("remoteIP", "10.77.0.2"))
                    .hasSize(1);
              }
              assertThat(
                      Json.parse(get(HTTP, "/netjson/NetworkGraph"))
                          .get("nodes")
                          .where("label", Visitor.SPELLED_OUT))
                  .hasSize(1);
            });
  }

  @Test
  void aCrowdOfBadClientsHoldsFewSocketsAndStopsNothing() throws IOException {
    List<String> manners =
        List.of("", "GET /", "GET /api/topology HTTP/1.1\r\n\r\n", "GET /" + "a".repeat(9000));
    List<Socket> crowd = new ArrayList<>();
    try {
      node.namespace()
          .call(
              () -> {
                for (int i = 0; i < 400; i++) {
                  crowd.add(connect(HTTP, manners.get(i % manners.size())));
                }
                return crowd;
              });
      Wait.until("a healthy answer", () -> Json.parse(get(HTTP, "/health")).get("healthy").flag());
      assertThat(node.sh("ss -Htn state established sport = :" + HTTP).lines().count())
          .isLessThanOrEqualTo(64);
      assertThat(ask(HTTP, "POST /api/status HTTP/1.1\r\n\r\n")).startsWith("HTTP/1.1 405");
      lab.node("b").awaitReach("a");
    } finally {
      for (Socket socket : crowd) {
        socket.close();
      }
    }
  }

  @Test
  void aServiceThatIsOffHasNoPortAndNoThreadAndAReloadTurnsItOnAndOff() {
    LabNode quiet = lab.node("b");
    Supplier<String> traces =
        () ->
            quiet.sh(
                "ss -Hltn; grep -hs '^http\\|^history' /proc/"
                    + quiet.process().pid()
                    + "/task/*/comm || true");
    assertThat(traces.get()).isEmpty();
    quiet.configure("http.listen = 8081").ask(Request.of("reload"));
    assertThat(traces.get()).contains("127.0.0.1:8081", "http-");
    quiet.configure("").ask(Request.of("reload"));
    Wait.until("the service to go", () -> traces.get().isEmpty());
  }
}
