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

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.core.net.Address;
import weft.core.net.Scope;
import weft.core.report.Request;
import weft.core.virtual.VirtualInterface;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;
import weft.core.virtual.Walk;

class RestartTest {
  private final VirtualMesh mesh = new VirtualMesh(1);

  @Property(tries = 12, seed = "1")
  void thirtyRestartsRaiseNoStorm(
      @ForAll long seed, @ForAll boolean keepState, @ForAll boolean goodbye) {
    VirtualMesh grid = new VirtualMesh(seed);
    List<VirtualNode> n = nodes(grid, 9, "");
    grid(grid, n).forEach(link -> link.jitter(seconds(0.02)));
    settle(grid);
    long[] packets = {0};
    grid.onDatagram((from, datagram) -> packets[0]++);
    VirtualNode restless = n.get(4);
    for (int run = 0; run < 30; run++) {
      (goodbye ? (Runnable) restless::stop : (Runnable) restless::kill).run();
      if (!keepState) {
        restless.forget();
      }
      restless.reconfigure("announce = [\"10.80." + run + ".0/24\"]");
      grid.run(seconds(0.3));
      restless.start();
      Address latest = address("10.80." + run + ".1");
      timeUntil(grid, 10, () -> grid.walk(n.get(0), latest).delivered() && connected(grid));
    }
    assertThat(packets[0] / 30).as("packets per restart").isLessThan(500);
    grid.run(seconds(40));
    packets[0] = 0;
    grid.run(seconds(20));
    assertThat(packets[0]).as("only hellos remain").isLessThan(9 * 7);
    assertThat(n.get(0).forwarding().routes(0)).hasSize(8 + 1);
  }

  @Test
  void aGoodbyeClearsTheNodeFromEveryTableAtOnce() {
    List<VirtualNode> n = nodes(mesh, 4, "");
    ring(mesh, n);
    settle(mesh);
    n.get(1).stop();
    mesh.run(seconds(0.02));
    assertThat(connected(mesh)).isTrue();
    assertThat(n.get(3).forwarding().routes(0)).doesNotContainKey(Scope.parse("10.77.0.2"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"olsr", "ett"})
  void aStreamThroughASuspendedNodeLosesNothing(String mode) {
    List<VirtualNode> n = nodes(mesh, 5, "mode = " + mode);
    line(mesh, n);
    settle(mesh);
    ping(mesh, n.get(0), n.get(4));
    ping(mesh, n.get(4), n.get(0));
    mesh.run(seconds(2));
    List<Walk> lost = lostPackets(mesh);
    n.get(2).suspend(seconds(60));
    mesh.run(seconds(45));
    n.get(2).start();
    mesh.run(seconds(100));
    assertThat(lost).isEmpty();
    assertThat(total(mesh, "links.down")).isZero();
  }

  @Test
  void neighborsHoldTheLinksOnlyForTheTimeAskedFor() {
    List<VirtualNode> n = nodes(mesh, 2, "");
    line(mesh, n);
    settle(mesh);
    n.get(1).suspend(seconds(10));
    assertThat(timeUntil(mesh, 11, () -> n.get(0).forwarding().routes(0).isEmpty()))
        .isGreaterThan(seconds(9.9));
  }

  @Test
  void changingTheModeNodeByNodeLosesNothingAndShowsTheMismatchMeanwhile() {
    List<VirtualNode> n = nodes(mesh, 5, "");
    line(mesh, n);
    settle(mesh);
    ping(mesh, n.get(0), n.get(4));
    List<Walk> lost = lostPackets(mesh);
    for (int i = 0; i < 5; i++) {
      n.get(i).reconfigure("mode = ett");
      mesh.run(seconds(3));
      assertThat(show(n.get(0), "status", "mismatches")).hasSize(4 - i);
    }
    assertThat(lost).isEmpty();
  }

  @Test
  void anInterfaceMayComeLateGoAndComeBackWithAnotherAddress() {
    List<VirtualNode> n = nodes(mesh, 3, "");
    line(mesh, n);
    VirtualInterface radio = n.get(2).radio("wlan0").present(false);
    mesh.start().run(seconds(30));
    assertThat(n.get(2).command(Request.of("show status")).facts().get("state"))
        .isEqualTo("waiting");
    for (int i = 0; i < 3; i++) {
      radio.present(false).present(true);
      timeUntil(mesh, 1, () -> connected(mesh));
      mesh.run(seconds(10));
    }
    radio.address(address("10.78.0.9"));
    timeUntil(mesh, 1, () -> mesh.walk(n.get(0), address("10.78.0.9")).delivered());
    timeUntil(
        mesh, 3, () -> !n.get(0).forwarding().routes(0).containsKey(Scope.parse("10.77.0.3")));
    assertThat(warnings(n.get(1))).isEmpty();
  }
}
