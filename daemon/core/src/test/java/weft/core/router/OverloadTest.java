package weft.core.router;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.core.router.Meshes.address;
import static weft.core.router.Meshes.line;
import static weft.core.router.Meshes.nodes;
import static weft.core.router.Meshes.ping;
import static weft.core.router.Meshes.ring;
import static weft.core.router.Meshes.seconds;
import static weft.core.router.Meshes.settle;
import static weft.core.router.Meshes.timeUntil;
import static weft.core.router.Meshes.total;

import java.util.List;
import org.junit.jupiter.api.Test;
import weft.core.virtual.VirtualLink;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;

/** Nodes that get the processor only now and then. */
class OverloadTest {
  private final VirtualMesh mesh = new VirtualMesh(1);

  /** For so many seconds, some nodes run for one millisecond in sixty. */
  private void starve(List<VirtualNode> nodes, double seconds) {
    for (int turn = 0; turn < seconds / 0.06; turn++) {
      nodes.forEach(VirtualNode::pause);
      mesh.run(seconds(0.059));
      nodes.forEach(VirtualNode::resume);
      mesh.run(seconds(0.001));
    }
  }

  @Test
  void anOverloadedNodeTakesUpNewLinksTogetherAndIsPromptAgainAfterwards() {
    List<VirtualNode> n = nodes(mesh, 23, "");
    line(mesh, n.subList(0, 3));
    mesh.start();
    List<VirtualNode> starved = List.of(n.get(2));
    starve(starved, 60);
    long before = n.get(2).counter("routes.computations");
    for (VirtualNode leaf : n.subList(3, 23)) {
      mesh.link(leaf, n.get(0));
      starve(starved, 1);
    }
    assertThat(n.get(2).counter("routes.computations") - before).isBetween(1L, 10L);

    mesh.run(seconds(120));
    assertThat(Meshes.connected(mesh)).isTrue();
    n.get(0).reconfigure("announce = [\"10.80.1.0/24\"]");
    timeUntil(mesh, 0.1, () -> mesh.walk(n.get(2), address("10.80.1.1")).delivered());
  }

  @Test
  void onlyAHealthyNodeBlamesAnIdleNeighborForSixteenSecondsOfSilence() {
    List<VirtualNode> n = nodes(mesh, 3, "");
    line(mesh, n);
    settle(mesh);
    starve(List.of(n.get(0)), 120);
    n.get(1).pause();
    starve(List.of(n.get(0)), 16);
    assertThat(n.get(0).counter("links.down")).isZero();
    assertThat(n.get(2).counter("links.down")).isOne();
  }

  @Test
  void anOverloadedNodeStillRepairsALinkInUse() {
    List<VirtualNode> n = nodes(mesh, 4, "");
    VirtualLink link = ring(mesh, n).get(0);
    settle(mesh);
    ping(mesh, n.get(0), n.get(1));
    starve(List.of(n.get(0)), 60);
    assertThat(total(mesh, "links.down")).isZero();
    link.cut();
    starve(List.of(n.get(0)), 1);
    assertThat(mesh.walk(n.get(0), n.get(1).address()).delivered()).isTrue();
  }
}
