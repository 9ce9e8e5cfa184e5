package weft.core.router;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static weft.core.router.Meshes.line;
import static weft.core.router.Meshes.nodes;
import static weft.core.router.Meshes.seconds;
import static weft.core.router.Meshes.show;

import java.util.List;
import org.junit.jupiter.api.Test;
import weft.core.net.Rate;
import weft.core.virtual.VirtualLink;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;

class RateSettlingTest {
  @Test
  void slowFirstTrainsAreOutvotedWithinSeconds() {
    VirtualMesh mesh = new VirtualMesh(1);
    List<VirtualNode> nodes = nodes(mesh, 2, "mode = ett");
    VirtualLink link = line(mesh, nodes).get(0);
    mesh.start();
    // As rate control does, the link speeds up with every train.
    for (int mbit : new int[] {6, 12, 24, 48}) {
      long sent = nodes.get(0).counter("probes.train-bytes");
      link.rate(Rate.mbit(mbit));
      mesh.runUntil(() -> nodes.get(0).counter("probes.train-bytes") > sent, seconds(5));
    }
    link.rate(Rate.mbit(100));
    mesh.run(seconds(10));
    assertThat((Long) show(nodes.get(0), "neighbors", "neighbors").get(0).get("rateBps"))
        .isCloseTo(100_000_000L, withinPercentage(2));
  }

  @Test
  void theMeshSoonHearsThatAFirstRateWasFarTooLow() {
    VirtualMesh mesh = new VirtualMesh(1);
    List<VirtualNode> nodes = nodes(mesh, 16, "mode = ett");
    List<VirtualLink> links = Meshes.grid(mesh, nodes);
    links.forEach(link -> link.rate(Rate.mbit(6)));
    mesh.start();
    mesh.runUntil(
        () -> nodes.stream().allMatch(node -> node.counter("probes.train-bytes") > 0), seconds(5));
    mesh.run(seconds(0.5));
    links.forEach(link -> link.rate(Rate.mbit(48)));
    mesh.run(seconds(20));
    assertThat(show(nodes.get(0), "topology", "links"))
        .allSatisfy(link -> assertThat((Long) link.get("rateBps")).isGreaterThan(32_000_000L));
  }
}
