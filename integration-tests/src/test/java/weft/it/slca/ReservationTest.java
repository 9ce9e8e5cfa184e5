package weft.it.slca;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static weft.lab.demo.SlcaDemo.FAST_PATH;
import static weft.lab.demo.SlcaDemo.OTHER_PATH;
import static weft.lab.demo.SlcaDemo.PORT;
import static weft.lab.demo.SlcaDemo.STREAM;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.app.control.Json;
import weft.core.net.Rate;
import weft.it.support.Figures;
import weft.it.support.Labs;
import weft.it.support.Needs;
import weft.lab.demo.SlcaDemo;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Output;
import weft.lab.system.Tool;
import weft.lab.system.Wait;
import weft.lab.traffic.UdpStream;

/** The SLCA paper's six nodes as real daemons, with 5 Mbit/s reserved between s and d. */
class ReservationTest {
  @RegisterExtension static final Labs LABS = new Labs();

  private static final List<String> NODES = List.of("s", "n1", "n2", "n3", "n4", "d");

  /** The paper's figure 3: a row per node, a column per destination. */
  private static final List<String> NEXT_HOPS =
      List.of(
          "-  n1 n2 n1 n2 n1",
          "s  -  s  n3 n3 n3",
          "s  s  -  s  n4 n4",
          "n1 n1 n1 -  d  d",
          "n2 d  n2 d  -  d",
          "n3 n3 n4 n3 n4 -");

  private static Lab lab;
  private static LabNode source;
  private static String id;

  @BeforeAll
  static void reserve() {
    lab =
        LABS.start(
            SlcaDemo.paperMesh()
                .node(
                    "s",
                    node ->
                        node.announce("10.80.1.0/24", "fd00:1::/64")
                            .host("camera", "10.80.1.2/24", "fd00:1::2/64"))
                .node(
                    "d",
                    node ->
                        node.announce("10.80.2.0/24", "fd00:2::/64")
                            .host("screen", "10.80.2.2/24", "fd00:2::2/64"))
                .config("slca.load.hold = 1 s"));
    source = lab.node("s");
    lab.awaitConnected();
    Wait.until("the fast path", () -> lab.path("s", "d").equals(FAST_PATH));
    id = source.run(SlcaDemo.reserve("5Mbit/s", PORT)).checked().strip();
  }

  @BeforeEach
  void awaitBothPaths() {
    Wait.until(
        "the stream and other traffic to part",
        () ->
            lab.path("s", "d", STREAM).equals(FAST_PATH) && lab.path("s", "d").equals(OTHER_PATH));
  }

  @Test
  void theKernelsHoldThePapersNextHopsAndTheReservedPath() {
    await()
        .pollDelay(Duration.ZERO)
        .atMost(Wait.PATIENCE)
        .untilAsserted(
            () -> {
              for (int row = 0; row < NODES.size(); row++) {
                LabNode node = lab.node(NODES.get(row));
                assertThat(
                        NODES.stream().map(to -> to.equals(node.name()) ? "-" : node.nextHop(to)))
                    .as("from %s", node)
                    .containsExactly(NEXT_HOPS.get(row).split(" +"));
              }
              assertThat(lab.path("d", "s", "ipproto udp sport " + PORT))
                  .containsExactly("d", "n4", "n2", "s");
              assertThat(source.nextHop("d", "from 10.77.0.1", STREAM)).isEqualTo("n2");
              assertThat(lab.path("s", "d", "ipproto tcp dport " + PORT)).isEqualTo(OTHER_PATH);
            });
  }

  @Test
  void theStreamTakesItsReservedPathAndTcpTheOther() {
    Needs.tools(Tool.IPERF3);
    source.sh(
        """
        nft -f - <<END
        table ip watch {
          counter stream-ch36 {}; counter stream-ch40 {}; counter tcp-ch36 {}; counter tcp-ch40 {}
          chain out { type filter hook postrouting priority 300;
            udp dport %s counter name oifname map { ch36 : stream-ch36, ch40 : stream-ch40 }
            meta l4proto tcp counter name oifname map { ch36 : tcp-ch36, ch40 : tcp-ch40 }
          }
        }
        END"""
            .formatted(PORT));

    SlcaDemo.Trial trial = SlcaDemo.trial(lab, 4, "s");

    Figures.note("loss of a reserved stream beside TCP", 100 * trial.loss(), "%");
    assertThat(trial.loss()).isLessThan(1);
    assertThat(trial.tcpMbit().get(0)).isPositive();
    assertThat(packets("stream-ch40")).isGreaterThan(packets("stream-ch36"));
    assertThat(packets("tcp-ch36")).isGreaterThan(packets("tcp-ch40"));
  }

  @Test
  void theStreamArrivesInWifisVideoClass() {
    LabNode target = lab.node("d");
    target.sh(
        """
        nft 'add table ip classes
          add chain ip classes in { type filter hook input priority 0; }
          add rule ip classes in udp dport %s ip dscp af41 counter'"""
            .formatted(PORT));
    try (UdpStream stream = source.stream("d", Rate.mbit(0.1))) {
      Wait.until(
          "a marked packet", () -> !target.sh("nft list table ip classes").contains("packets 0 "));
      assertThat(stream.stop().delays()).isNotEmpty().allMatch(delay -> !delay.isNegative());
    }
  }

  private static double packets(String counter) {
    Json listed = Json.parse(source.sh("nft -j list counter ip watch " + counter));
    return listed.get("nftables").list().get(1).get("counter").get("packets").number();
  }

  @Test
  void aReservedFlowSurvivesTheLossOfALink() {
    lab.link("n2", "n4").cut();
    try {
      Wait.until("the stream to move", () -> lab.path("s", "d", STREAM).equals(OTHER_PATH));
      assertThat(lab.node("n1").ip("rule").toString()).contains(Integer.toString(PORT));
    } finally {
      lab.link("n2", "n4").mend();
    }
  }

  @Test
  void hostsBehindNodesGetAReservationInIpv6UntilItIsIdle() {
    source.sh(
        "weft reserve add --from fd00:1::2 --to fd00:2::2 --proto tcp --dport 22 --rate 1Mbit/s --idle 3s");

    Wait.until(
        "a route of the reservation's own",
        () ->
            lab.node("n3")
                .route("fd00:2::2", "from fd00:1::2 ipproto tcp dport 22")
                .filter(route -> !route.table().equals("main"))
                .isPresent());
    Wait.until("the release", () -> !lab.node("n3").sh("ip -6 rule").contains("dport 22"));
  }

  @Test
  void aDeadOriginatorsRulesGoAndItsRestartBringsThemBack() {
    source.kill();
    Wait.until(
        "the rules to go",
        () ->
            NODES.stream()
                .skip(1)
                .noneMatch(name -> lab.node(name).sh("ip rule").contains("" + PORT)));

    source.start();
    Wait.until(
        "the reservation to return",
        () -> lab.node("n4").show("reservations").get("reservations").where("id", id).size() == 1);
  }

  @Test
  void theCommandAddsRenewsRemovesAndRefuses() {
    Output added =
        source.run(
            "sh", "-c", "weft reserve add --from s --to n1 --proto tcp --rate 1Mbit/s --ttl 60s");
    assertThat(added.checked()).matches("[0-9a-f]{8}\n");
    assertThat(added.stderr()).contains("s > n1", "it fits");
    String lease = added.stdout().strip();
    assertThat(source.sh("weft reserve renew " + lease + " --ttl 90s")).contains("90.0 s");
    assertThat(source.sh("weft reserve remove " + lease)).contains(lease);

    Output tooMuch = source.run(SlcaDemo.reserve("6Mbit/s", 1));
    assertThat(tooMuch.exitCode()).isEqualTo(1);
    assertThat(tooMuch.stderr()).hasLineCount(1).contains("the bottleneck, s > n1");
    Output badPort = source.run(SlcaDemo.reserve("1Mbit/s", 70_000));
    assertThat(badPort.exitCode()).isEqualTo(2);
    assertThat(badPort.stderr()).hasLineCount(1).contains("is not a port");
    assertThat(source.sh("weft show reservations")).hasLineCount(2).contains(id, "s > n2 > n4 > d");
  }
}
