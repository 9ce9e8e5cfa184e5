package weft.core.router;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.core.router.Meshes.connected;
import static weft.core.router.Meshes.line;
import static weft.core.router.Meshes.nodes;
import static weft.core.router.Meshes.seconds;
import static weft.core.router.Meshes.settle;
import static weft.core.router.Meshes.timeUntil;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.core.spectrum.Reading;
import weft.core.virtual.VirtualLink;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;
import weft.core.wire.Ports;

/** What a router holds on to, and for how long. */
class StaleStateTest {
  private final VirtualMesh mesh = new VirtualMesh(1);

  @Test
  void theLastRunsRoutesStayUntilThisRunHasAdvertised() {
    List<VirtualNode> n = nodes(mesh, 3, "");
    line(mesh, n);
    settle(mesh);
    VirtualNode relay = n.get(1);
    List<Integer> routeCounts = new ArrayList<>();
    mesh.onForwarding(node -> routeCounts.add(relay.forwarding().routes(0).size()));
    relay.kill();
    relay.start();
    mesh.run(seconds(0.59));

    // The warm-up ends at 0.6 s. A late host then finds a computation due before the advertisement.
    relay.radio("wlan0").mtu(1400);
    relay.pause();
    mesh.run(seconds(0.02));
    assertThat(relay.counter("advertisements.sent")).isZero();
    relay.resume();
    mesh.run(seconds(5));

    assertThat(relay.counter("advertisements.sent")).isPositive();
    assertThat(routeCounts).containsOnly(2);
  }

  @Test
  void aRadioWithoutCarrierIsSilencedForJustAsLongAsItsPrimaryUserSends() {
    List<VirtualNode> n = nodes(mesh, 2, "");
    line(mesh, n);
    settle(mesh);
    VirtualNode node = n.get(0);
    node.radio("wlan0").carrier(false);
    mesh.run(seconds(40));

    node.report("wlan0", new Reading.Primary(true));
    mesh.run(seconds(0.1));
    assertThat(node.forwarding().silenced()).containsExactly("wlan0");

    node.report("wlan0", new Reading.Primary(false));
    mesh.run(seconds(0.1));
    assertThat(node.forwarding().silenced()).isEmpty();
  }

  /** With probes the far end loses the link; without them, the link runs out there. */
  @ParameterizedTest
  @ValueSource(strings = {"", "healing.probe-interval = 0"})
  void theEndThatStillHearsDropsAOneWayLinkWhenTheOtherEndDoes(String settings) {
    List<VirtualNode> n = nodes(mesh, 2, settings);
    VirtualLink link = line(mesh, n).get(0);
    settle(mesh);

    link.loss(1, 0);

    // A hello is valid for 32 s.
    timeUntil(mesh, 33, () -> n.get(0).counter("links.down") == 1);
  }

  @Test
  void aRunWithoutStateTakesNoVersionThatTheLastRunHasUsed() {
    for (long seed = 0; seed < 8; seed++) {
      VirtualMesh split = new VirtualMesh(seed);
      List<VirtualNode> n = nodes(split, 3, "");
      List<VirtualLink> links = line(split, n);
      settle(split);

      // Only one side hears the goodbye, and the next run learns its version from the other.
      links.get(0).cut();
      n.get(1).stop();
      n.get(1).forget();
      split.run(seconds(0.1));
      links.get(0).restore();
      links.get(1).only(datagram -> datagram.port() != Ports.PROBE);
      n.get(1).start();

      timeUntil(split, 10, () -> connected(split));
    }
  }

  @Test
  void aGoodbyeLeavesTheGraphWhenItRunsOut() {
    List<VirtualNode> n = nodes(mesh, 2, "");
    line(mesh, n);
    settle(mesh);

    n.get(1).stop();
    mesh.run(seconds(1));
    long computations = n.get(0).counter("routes.computations");
    mesh.run(seconds(30));

    assertThat(n.get(0).counter("routes.computations")).isGreaterThan(computations);
  }

  @Test
  void aProvenNeighborIsForgottenOnceItHasLongBeenGone() {
    List<VirtualNode> n = nodes(mesh, 2, "auth.keys = [{ id = 1, file = key }]");
    n.forEach(node -> node.file("key", "the secret of this mesh"));
    VirtualLink link = line(mesh, n).get(0);
    settle(mesh);
    long unproven = n.get(0).counter("auth.unproven");
    mesh.run(Duration.ofMinutes(11));
    assertThat(n.get(0).counter("auth.unproven")).as("while it is heard").isEqualTo(unproven);

    link.cut();
    mesh.run(Duration.ofMinutes(11));
    link.restore();
    mesh.run(seconds(10));

    assertThat(n.get(0).counter("auth.unproven")).isGreaterThan(unproven);
    assertThat(connected(mesh)).isTrue();
  }
}
