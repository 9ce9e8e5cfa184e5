package weft.core.router;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.core.router.Meshes.address;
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
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import weft.core.net.Address;
import weft.core.spectrum.Reading;
import weft.core.virtual.DataPacket;
import weft.core.virtual.VirtualLink;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;
import weft.core.virtual.Walk;
import weft.core.wire.Ports;

/** Links that fail in part, in cycles or only for a moment. */
class FailingLinksTest {
  private static final int LONGER_THAN_DAMPING_REMEMBERS = 4000;

  private final VirtualMesh mesh = new VirtualMesh(1);

  enum Cause {
    SILENCE,
    ONE_WAY,
    UNICASTS,
    CARRIER,
    STATION,
    DEVICE
  }

  static Stream<Arguments> cycles() {
    double[][] upAndDown = {{3, 3}, {0.7, 0.7}, {5, 1}, {1, 10}, {60, 2}, {20, 60}, {300, 5}};
    return Stream.of(Cause.values())
        .flatMap(
            cause -> Stream.of(upAndDown).map(times -> Arguments.of(cause, times[0], times[1])));
  }

  @ParameterizedTest
  @MethodSource("cycles")
  void trafficLeavesALinkThatFailsInCyclesAndReturnsWhenItStops(
      Cause cause, double up, double down) {
    List<VirtualNode> n = nodes(mesh, 3, "");
    VirtualNode a = n.get(0);
    VirtualNode b = n.get(2);
    line(mesh, n);
    VirtualLink link = mesh.link(a.radio("wlan1", ""), b.radio("wlan1", ""));
    Consumer<Boolean> fail =
        failing -> {
          switch (cause) {
            case SILENCE -> link.loss(failing ? 1 : 0);
            case ONE_WAY -> link.loss(failing ? 1 : 0, 0);
            case UNICASTS -> link.only(sent -> !failing || sent.peer().equals(Address.BROADCAST));
            case CARRIER -> a.radio("wlan1").carrier(!failing);
            case DEVICE -> a.radio("wlan1").present(!failing);
            case STATION -> {
              link.loss(failing ? 1 : 0);
              if (failing) {
                a.report("wlan1", new Reading.StationLost(b.address()));
              }
            }
          }
        };
    settle(mesh);
    mesh.stream(a, DataPacket.udp(a.address(), b.address(), 1, 2), seconds(0.2));
    mesh.run(seconds(2));
    BooleanSupplier direct = () -> mesh.walk(a, b.address()).egress().contains(a.radio("wlan1"));
    int hit = 0;
    for (int cycle = 0;
        cycle < Math.min(30, LONGER_THAN_DAMPING_REMEMBERS / (up + down));
        cycle++) {
      hit += direct.getAsBoolean() ? 1 : 0;
      fail.accept(true);
      mesh.run(seconds(down));
      fail.accept(false);
      mesh.run(seconds(up));
    }
    assertThat(hit).as("failures that met the traffic").isBetween(1, 2);
    timeUntil(mesh, 60 + 10 * (up + down), direct);
  }

  @Test
  void aLinkThatPassesOnlyBroadcastsIsALastResort() {
    List<VirtualNode> n = nodes(mesh, 3, "");
    List<VirtualLink> links = ring(mesh, n);
    links.get(0).only(sent -> sent.peer().equals(Address.BROADCAST));
    settle(mesh);
    ping(mesh, n.get(0), n.get(1));
    timeUntil(mesh, 2, () -> mesh.walk(n.get(0), n.get(1).address()).egress().size() == 2);
    Set<Integer> hops = new HashSet<>();
    mesh.onWalk(walk -> hops.add(walk.egress().size()));
    mesh.run(Duration.ofMinutes(10));
    assertThat(hops).containsExactly(2);
    assertThat(warnings(n.get(0))).anyMatch(text -> text.contains("last resort"));

    links.get(2).cut();
    timeUntil(mesh, 1, () -> hops.contains(1));
    links.get(2).restore();
    links.get(0).only(sent -> true);
    mesh.run(seconds(60));
    assertThat(show(n.get(0), "neighbors", "neighbors").get(0).get("costFactor")).isNull();
  }

  /** On a ring of seven with gateways n0 and n5, n2 is nearer to n0. */
  @ParameterizedTest
  @ValueSource(doubles = {0.3, 0.6, 1.95})
  void aPauseUnderTwoSecondsChangesNoGateway(double pause) {
    List<VirtualNode> n = nodes(mesh, 7, "");
    List<VirtualLink> links = ring(mesh, n);
    n.get(0).reconfigure("announce = [\"0.0.0.0/0\"]");
    n.get(5).reconfigure("announce = [\"0.0.0.0/0\"]");
    settle(mesh);
    VirtualNode client = n.get(2);
    mesh.stream(
        client, DataPacket.udp(client.address(), address("192.0.2.1"), 1, 2), seconds(0.01));
    ping(mesh, n.get(0), client);
    Set<String> changes = new HashSet<>();
    mesh.onForwarding(node -> changes.add(mesh.walk(client, address("192.0.2.1")).toString()));
    for (int round = 0; round < 10; round++) {
      mesh.run(seconds(5.013));
      links.get(round % 2).cut();
      mesh.run(seconds(pause));
      links.get(round % 2).restore();
    }
    assertThat(changes).isEmpty();

    links.get(0).cut();
    timeUntil(mesh, 3, () -> mesh.walk(client, address("192.0.2.1")).names().contains("n5"));
  }

  @Test
  void aLinkThatIsRemovedWhileItIsProbedSendsNothingMore() {
    List<VirtualNode> n = nodes(mesh, 2, "");
    VirtualLink link = line(mesh, n).get(0);
    settle(mesh);
    link.cut();
    timeUntil(mesh, 30, () -> n.get(0).counter("probes.echoes") > 0);
    n.get(0).pause();
    mesh.run(seconds(40));
    n.get(0).resume();
    mesh.run(seconds(1));
    long echoes = n.get(0).counter("probes.echoes");
    mesh.run(Duration.ofHours(1));
    assertThat(n.get(0).counter("probes.echoes")).isEqualTo(echoes);
  }

  @Test
  void dataInBothDirectionsNeedsNoProbesAndOutlastsAStalledDaemon() {
    List<VirtualNode> n = nodes(mesh, 3, "");
    VirtualLink link = ring(mesh, n).get(0);
    settle(mesh);
    ping(mesh, n.get(0), n.get(1));
    ping(mesh, n.get(1), n.get(0));
    mesh.run(seconds(2));
    Set<Integer> ports = new HashSet<>();
    mesh.onDatagram((from, sent) -> ports.add(sent.port()));
    mesh.run(seconds(60));
    assertThat(ports).containsExactly(Ports.OLSR);

    n.get(1).pause();
    mesh.run(seconds(1));
    n.get(1).resume();
    mesh.run(seconds(1));
    assertThat(total(mesh, "links.down")).isZero();

    List<Walk> lost = lostPackets(mesh);
    link.loss(1, 0);
    mesh.run(seconds(5));
    assertThat(lost).as("packets lost to a cut in one direction").hasSizeBetween(1, 27);
  }
}
