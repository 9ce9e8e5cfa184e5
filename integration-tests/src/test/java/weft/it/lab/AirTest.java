package weft.it.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.it.support.Labs;
import weft.it.support.Needs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Tool;
import weft.lab.system.Wait;
import weft.lab.topology.Daemon;
import weft.lab.topology.Link;
import weft.lab.topology.Topology;
import weft.lab.traffic.Load;
import weft.lab.traffic.PingStream;
import weft.lab.traffic.Pings;
import weft.lab.traffic.Transfer;

/** The lab's links do what their topology says. No daemon runs; the routes are set by hand. */
class AirTest {
  @RegisterExtension static final Labs LABS = new Labs();

  private static Lab lab;

  @BeforeAll
  static void build() {
    lab =
        LABS.build(
            Topology.empty()
                .chain(1, "a", "b", "c")
                .link(Link.radio("b", "d", 1).forward(way -> way.loss(0.3)))
                .link(Link.radio("b", "e", 1).mbit(10))
                .link(Link.radio("b", "far", 1).delay(Duration.ofMillis(25)).mbit(5))
                .link("f", "g", 36)
                .link("h", "i", 36)
                .airtime(36, 10)
                .link(Link.wired("j", "k"))
                .node("k", k -> k.mtu(576).host("pc", "10.80.1.2/24", "fd00:1::2/64"))
                .eachNode(node -> node.daemon(Daemon.NONE)));
    lab.nodes().forEach(AirTest::routeDirectly);
  }

  private static void routeDirectly(LabNode node) {
    node.sh("ip route add 10.77.0.0/16 dev " + node.ports().get(0).name());
  }

  @Test
  void aRadioReachesOnlyThoseInRangeAndNoneOverACutLink() {
    LabNode a = lab.node("a");
    a.awaitReach("b");
    assertThat(a.reaches("c")).isFalse();

    lab.link("a", "b").cut();
    assertThat(a.reaches("b")).isFalse();
    assertThat(a.sh("cat /sys/class/net/ch1/carrier")).startsWith("1");
    lab.node("c").awaitReach("b");

    lab.link("a", "b").mend();
    a.awaitReach("b");
  }

  @Test
  void lossActsInItsOwnDirectionAndChangesLive() {
    LabNode d = lab.node("d");
    d.awaitReach("b");
    // Six standard deviations of 1000 draws are 0.09.
    assertThat(d.ping("b", 1000).awaitSent(1000).stop().loss()).isCloseTo(0.3, within(0.09));

    lab.link("d", "b").change(link -> link.backward(way -> way.loss(0)));
    assertThat(d.ping("b", 1000).awaitSent(200).stop().lost()).isZero();
  }

  @Test
  void aRateLimitsItsLinkAloneAndChangesLive() {
    Needs.tools(Tool.IPERF3, Tool.PING);
    LabNode b = lab.node("b");
    assertNoFasterThan(10, List.of("e", "b"));
    lab.link("b", "e").change(link -> link.mbit(2));
    assertNoFasterThan(2, List.of("b", "e"));

    // At 2 Mbit/s, 20 kB take 80 ms each way.
    assertThat(fastestLargePingMillis(b, "e")).isBetween(140.0, 280.0);
    assertThat(fastestLargePingMillis(b, "c")).isLessThan(80);
    lab.link("b", "e").change(link -> link.both(way -> way.rate(null)));
    assertThat(fastestLargePingMillis(b, "e")).isLessThan(80);
  }

  @Test
  void radiosOnAChannelShareItsAirtime() {
    Needs.tools(Tool.IPERF3);
    assertNoFasterThan(10, List.of("f", "g", "h", "i"));
  }

  /** TCP between pairs of nodes. A stall can only slow it, so the bound holds on any machine. */
  private static void assertNoFasterThan(double mbit, List<String> pairs) {
    List<Transfer> flows = new ArrayList<>();
    List<LabNode> receivers = new ArrayList<>();
    for (int i = 0; i < pairs.size(); i += 2) {
      flows.add(lab.node(pairs.get(i)).send(pairs.get(i + 1), Load.tcp(600)).awaitStart());
      receivers.add(lab.node(pairs.get(i + 1)));
    }
    LongSupplier bytes =
        () ->
            receivers.stream()
                .mapToLong(node -> node.bytes(node.ports().get(0).name()).received())
                .sum();
    long start = System.nanoTime();
    long before = bytes.getAsLong();
    Wait.until("a second's worth of data", () -> bytes.getAsLong() - before > mbit * 1e6 / 8);
    double carried = (bytes.getAsLong() - before) * 8e3 / (System.nanoTime() - start);
    flows.forEach(Transfer::close);
    assertThat(carried).isLessThan(1.1 * mbit);
  }

  /** The least of several round trips is the link's own, whatever else the machine does. */
  private static double fastestLargePingMillis(LabNode from, String to) {
    String summary = from.sh("ping -qA -c 8 -w 60 -s 20000 " + lab.node(to).address());
    return Double.parseDouble(summary.replaceFirst("(?s).* = ([0-9.]+)/.*", "$1"));
  }

  @Test
  void aDelayHoldsOnlyItsLinkAlsoAfterTheRadioIsPluggedInAgain() {
    LabNode far = lab.node("far");
    far.unplug("ch1");
    far.plug("ch1");
    routeDirectly(far);
    far.awaitReach("b");
    assertThat(fastestMillis("far", "b")).isBetween(50.0, 74.0);
    assertThat(fastestMillis("c", "b")).isLessThan(25);

    lab.link("far", "b").change(link -> link.forward(way -> way.delay(Duration.ZERO)));
    assertThat(fastestMillis("far", "b")).isBetween(25.0, 49.0);
  }

  private static double fastestMillis(String from, String to) {
    Pings pings = lab.node(from).ping(to).awaitReplies(30).stop();
    return Collections.min(pings.roundTrips()).toNanos() / 1e6;
  }

  @Test
  void bothEndsOfACableLoseTheirCarrierAndAStreamSeesTheGap() {
    PingStream pings = lab.node("j").ping("k").awaitReplies(5);
    lab.link("j", "k").carrier(false);
    Wait.until("no carrier", () -> lab.node("k").sh("ip link show eth-j").contains("NO-CARRIER"));
    pings.awaitSent(30);
    lab.link("j", "k").carrier(true);

    Pings result = pings.awaitReplies(5).stop();
    // After a stall, the stream catches up at twice its rate at most.
    assertThat(result.longestGap()).isGreaterThanOrEqualTo(Duration.ofMillis(140));
  }

  @Test
  void aHostSitsBehindItsNodeInBothFamilies() {
    lab.machine("pc").awaitReach("k");
    lab.node("k").awaitReach("fd00:1::2");
    assertThat(lab.path("pc", "k")).containsExactly("pc", "k");
    assertThat(lab.node("k").sh("cat /sys/class/net/eth-j/mtu")).startsWith("576");
  }
}
