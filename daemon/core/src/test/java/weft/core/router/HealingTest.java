package weft.core.router;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.core.router.Meshes.address;
import static weft.core.router.Meshes.connected;
import static weft.core.router.Meshes.grid;
import static weft.core.router.Meshes.line;
import static weft.core.router.Meshes.lostPackets;
import static weft.core.router.Meshes.nodes;
import static weft.core.router.Meshes.ping;
import static weft.core.router.Meshes.ring;
import static weft.core.router.Meshes.seconds;
import static weft.core.router.Meshes.settle;
import static weft.core.router.Meshes.show;
import static weft.core.router.Meshes.timeUntil;
import static weft.core.router.Meshes.total;
import static weft.core.router.Meshes.warnings;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.core.report.Request;
import weft.core.time.Timer;
import weft.core.virtual.DataPacket;
import weft.core.virtual.VirtualInterface;
import weft.core.virtual.VirtualLink;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;
import weft.core.virtual.Walk;
import weft.core.wire.Ports;

class HealingTest {
  @Property(tries = 10, seed = "1")
  void aSilentCutOnTheGridCostsUnderAQuarterOfASecond(@ForAll long seed) {
    VirtualMesh mesh = new VirtualMesh(seed);
    List<VirtualNode> n = nodes(mesh, 16, "");
    assertThat(packetsLostToCut(mesh, grid(mesh, n).get(0))).isBetween(1, 25);
  }

  @Property(tries = 10, seed = "1")
  void aSilentCutOnARingOfTwelveCostsLittleMore(@ForAll long seed) {
    VirtualMesh mesh = new VirtualMesh(seed);
    assertThat(packetsLostToCut(mesh, ring(mesh, nodes(mesh, 12, "")).get(0))).isBetween(1, 27);
  }

  private static int packetsLostToCut(VirtualMesh mesh, VirtualLink first) {
    VirtualNode a = mesh.nodes().get(0);
    VirtualNode b = mesh.nodes().get(1);
    settle(mesh);
    ping(mesh, a, b);
    mesh.run(seconds(2.013));
    List<Walk> lost = lostPackets(mesh);
    first.cut();
    mesh.run(seconds(5));
    first.restore();
    timeUntil(mesh, 2, () -> mesh.walk(a, b.address()).nodes().size() == 2);
    return lost.size();
  }

  @Test
  void lossOfCarrierIsRoutedAroundAtOnceAndAFlapForgetsNothing() {
    VirtualMesh mesh = new VirtualMesh(1);
    List<VirtualNode> n = nodes(mesh, 4, "");
    line(mesh, n);
    mesh.link(n.get(0).radio("eth0", "type = wired"), n.get(3).radio("eth0", "type = wired"));
    settle(mesh);
    n.get(0).radio("eth0").carrier(false);
    timeUntil(mesh, 0.01, () -> connected(mesh));
    mesh.run(seconds(0.1));
    n.get(0).radio("eth0").carrier(true);
    timeUntil(mesh, 0.05, () -> mesh.walk(n.get(3), n.get(0).address()).nodes().size() == 2);
  }

  @Property(tries = 10, seed = "1")
  void tenMinutesOfTrafficOverThirtyPercentLossTakeNoLinkDown(@ForAll long seed) {
    VirtualMesh mesh = new VirtualMesh(seed);
    List<VirtualNode> n = nodes(mesh, 2, "");
    VirtualLink link = line(mesh, n).get(0);
    // With a standby link at hand, the verdict is the quick one.
    mesh.link(n.get(0).radio("wg0", "cost-factor = 50"), n.get(1).radio("wg0", ""));
    settle(mesh);
    mesh.stream(
        n.get(0), DataPacket.udp(n.get(0).address(), n.get(1).address(), 1, 2), seconds(0.2));
    link.loss(0.3);
    mesh.run(seconds(600));
    assertThat(total(mesh, "probes.echoes")).as("the link is being watched").isGreaterThan(2000);
    assertThat(total(mesh, "links.down")).isZero();
  }

  /** Rayleigh fading at 2 Hz, 7 dB above the threshold: 1.8 fades a second, of 0.1 s on average. */
  @Property(tries = 10, seed = "1")
  void aLinkThatFadesEarnsNoCostBeyondItsLoss(@ForAll long seed) {
    VirtualMesh mesh = new VirtualMesh(seed);
    List<VirtualNode> n = nodes(mesh, 2, "");
    VirtualLink link = line(mesh, n).get(0);
    mesh.link(n.get(0).radio("wg0", "cost-factor = 4"), n.get(1).radio("wg0", ""));
    mesh.start();
    Random random = new Random(seed);
    for (int fade = 0; fade < 500; fade++) {
      if (fade == 40) {
        ping(mesh, n.get(0), n.get(1));
      }
      mesh.run(seconds(0.45 * random.nextExponential()));
      link.cut();
      mesh.run(seconds(0.1 * random.nextExponential()));
      link.restore();
      assertThat(show(n.get(0), "neighbors", "neighbors"))
          .filteredOn(row -> row.get("interface").equals("wlan0") && row.get("state").equals("up"))
          .allSatisfy(row -> assertThat(row.get("costFactor")).isNull());
    }
  }

  @Test
  void aStallOfTheOnlyWayTakesNothingDownButAnotherServerIsTakenAtOnce() {
    VirtualMesh mesh = new VirtualMesh(1);
    List<VirtualNode> n = nodes(mesh, 4, "");
    VirtualLink link = line(mesh, n).get(0);
    n.get(0).reconfigure("announce = [\"192.0.2.0/24\"]");
    settle(mesh);
    ping(mesh, n.get(1), n.get(0));
    mesh.run(seconds(2));
    link.cut();
    mesh.run(seconds(1.5));
    link.restore();
    mesh.run(Duration.ofMinutes(20));
    assertThat(total(mesh, "links.down")).isZero();

    n.get(3).reconfigure("announce = [\"192.0.2.0/24\"]");
    mesh.run(seconds(1));
    link.cut();
    timeUntil(mesh, 0.25, () -> mesh.walk(n.get(1), address("192.0.2.1")).delivered());
  }

  @Test
  void aSlowStartDoesNotSlowALaterRepair() {
    VirtualMesh mesh = new VirtualMesh(1);
    List<VirtualNode> n = nodes(mesh, 4, "");
    VirtualLink link = ring(mesh, n).get(0);
    mesh.start();
    Timer early = ping(mesh, n.get(0), n.get(1));
    mesh.run(seconds(3));
    link.delay(seconds(0.3));
    mesh.run(seconds(1));
    link.delay(seconds(0.001));
    early.cancel();
    assertThat(packetsLostToCut(mesh, link)).isBetween(1, 25);
  }

  @Test
  void aRecurringDelaySoonStopsBeingTakenForAFailure() {
    VirtualMesh mesh = new VirtualMesh(1);
    List<VirtualNode> n = nodes(mesh, 3, "");
    VirtualLink link = ring(mesh, n).get(0);
    settle(mesh);
    ping(mesh, n.get(0), n.get(1));
    for (int stall = 0; stall < 10; stall++) {
      mesh.run(seconds(10));
      link.delay(seconds(0.3));
      mesh.run(seconds(1));
      link.delay(seconds(0.001));
    }
    assertThat(n.get(0).counter("links.false-alarms")).isBetween(1L, 2L);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aFirewallThatDropsProbesCostsSpeedButNotTheLink(boolean fromTheStart) {
    VirtualMesh mesh = new VirtualMesh(1);
    List<VirtualNode> n = nodes(mesh, 2, "");
    VirtualLink link =
        line(mesh, n).get(0).only(datagram -> !fromTheStart || datagram.port() == Ports.OLSR);
    settle(mesh);
    ping(mesh, n.get(0), n.get(1));
    mesh.run(seconds(2));
    link.only(datagram -> datagram.port() == Ports.OLSR);
    mesh.run(seconds(fromTheStart ? 10 : 80));
    List<Walk> lost = lostPackets(mesh);
    mesh.run(seconds(60));
    assertThat(lost).isEmpty();
    assertThat(warnings(n.get(0))).anyMatch(text -> text.contains("allow UDP 6698"));
  }

  @Test
  void anIdleGridSendsUnderFiftyTwoBytesASecondAndNoProbes() {
    VirtualMesh mesh = new VirtualMesh(1);
    List<VirtualNode> n = nodes(mesh, 16, "");
    grid(mesh, n);
    settle(mesh);
    LongSupplier sent =
        () -> n.stream().mapToLong(node -> node.radio("wlan0").controlBytes()).sum();
    long before = sent.getAsLong();
    mesh.run(seconds(3600));
    assertThat((sent.getAsLong() - before) / 16.0 / 3600).isLessThan(52);
    assertThat(total(mesh, "probes.echoes")).isZero();
    assertThat(total(mesh, "links.down")).isZero();
    assertThat(n).allSatisfy(node -> assertThat(node.saves()).isEqualTo(1));
  }

  @Test
  void fortyNodesOnOneLossyChannelKeepTheirTrafficBounded() {
    VirtualMesh mesh = new VirtualMesh(1);
    List<VirtualNode> n = nodes(mesh, 40, "");
    for (int i = 0; i < 40; i++) {
      for (int j = 0; j < i; j++) {
        mesh.link(n.get(i), n.get(j)).loss(0.2);
      }
    }
    LongSupplier sent =
        () -> n.stream().mapToLong(node -> node.radio("wlan0").controlBytes()).sum();
    mesh.start().run(seconds(60));
    long atStart = sent.getAsLong();
    mesh.run(seconds(60));
    assertThat(connected(mesh)).isTrue();
    assertThat(8 * atStart / 60)
        .as("bit/s on the channel in the first minute")
        .isLessThan(1_000_000);
    assertThat(8 * (sent.getAsLong() - atStart) / 60).as("and in the second").isLessThan(400_000);
  }

  @Property(tries = 20, seed = "1")
  void aChangeReachesEveryNodeThroughHeavyLoss(@ForAll long seed) {
    VirtualMesh mesh = new VirtualMesh(seed);
    List<VirtualNode> n = nodes(mesh, 6, "");
    line(mesh, n).forEach(link -> link.loss(0.3).jitter(seconds(0.01)).duplication(0.05));
    settle(mesh);
    n.get(0).reconfigure("announce = [\"10.80.1.0/24\"]");
    timeUntil(mesh, 15, () -> mesh.walk(n.get(5), address("10.80.1.1")).delivered());
  }

  @Test
  void aPrimaryUserSilencesARadioAndTheNeighborsAreTold() {
    VirtualMesh mesh = new VirtualMesh(1);
    List<VirtualNode> n = nodes(mesh, 2, "");
    VirtualInterface fast = n.get(0).radio("wlan0", "channel = 1");
    mesh.link(fast, n.get(1).radio("wlan0", "channel = 1"));
    mesh.link(
        n.get(0).radio("wlan1", "channel = 6, cost-factor = 2"),
        n.get(1).radio("wlan1", "channel = 6"));
    settle(mesh);
    ping(mesh, n.get(0), n.get(1));
    Supplier<String> wayBack = () -> mesh.walk(n.get(1), n.get(0).address()).egress().get(0).name();
    n.get(0)
        .command(
            Request.of("spectrum report")
                .with("interface", "wlan0")
                .with("primary", "on")
                .with("valid-for", "100 s"));
    mesh.run(seconds(0.01));
    assertThat(wayBack.get()).isEqualTo("wlan1");
    assertThat(n.get(0).forwarding().silenced()).containsExactly("wlan0");
    long sent = fast.controlBytes();
    mesh.run(seconds(99));
    assertThat(fast.controlBytes()).isEqualTo(sent);
    timeUntil(mesh, 1.5, () -> wayBack.get().equals("wlan0"));
  }
}
