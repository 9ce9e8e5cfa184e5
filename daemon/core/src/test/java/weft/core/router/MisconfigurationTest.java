package weft.core.router;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.core.router.Meshes.connected;
import static weft.core.router.Meshes.line;
import static weft.core.router.Meshes.nodes;
import static weft.core.router.Meshes.ring;
import static weft.core.router.Meshes.seconds;
import static weft.core.router.Meshes.settle;
import static weft.core.router.Meshes.warnings;

import java.util.List;
import org.junit.jupiter.api.Test;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;

class MisconfigurationTest {
  private final VirtualMesh mesh = new VirtualMesh(1);

  @Test
  void twoNodesWithOneRouterIdAreNamedAndTheirFightIsSlow() {
    List<VirtualNode> n = nodes(mesh, 5, "");
    line(mesh, n);
    n.get(4).radio("wlan0").address(n.get(0).address());
    mesh.start().run(seconds(300));
    assertThat(warnings(n.get(0)))
        .anyMatch(text -> text.contains("another node uses the router ID 10.77.0.1"));
    assertThat(n.get(0).counter("advertisements.sent")).isLessThan(70);
    assertThat(mesh.walk(n.get(1), n.get(3).address()).delivered()).isTrue();
  }

  @Test
  void aNeighborWithThisNodesAddressIsNamed() {
    List<VirtualNode> n = nodes(mesh, 2, "");
    line(mesh, n);
    n.get(1).radio("wlan0").address(n.get(0).address());
    mesh.start().run(seconds(60));
    assertThat(warnings(n.get(0)))
        .singleElement()
        .asString()
        .contains("uses this node's address 10.77.0.1");
  }

  @Test
  void aOneWayLinkIsNamedAndNotUsed() {
    List<VirtualNode> n = nodes(mesh, 3, "");
    ring(mesh, n).get(0).loss(1, 0);
    settle(mesh);
    assertThat(warnings(n.get(0)))
        .singleElement()
        .asString()
        .contains("10.77.0.2 on wlan0 is heard but does not hear");
    assertThat(mesh.walk(n.get(1), n.get(0).address()).nodes()).hasSize(3);
  }

  @Test
  void aHubWithAHundredNeighborsFitsEveryPacketIntoAnMtuOf576() {
    String key = "auth.keys = [{id=1,file=k}, {id=2,file=k}, {id=3,file=k}, {id=4,file=k}]";
    List<VirtualNode> n = nodes(mesh, 101, key);
    n.forEach(node -> node.file("k", "sixteen characters or more").radio("wlan0", "").mtu(576));
    n.subList(1, 101).forEach(leaf -> mesh.link(n.get(0), leaf));
    mesh.onDatagram(
        (from, datagram) -> assertThat(datagram.payload().length() + 28).isLessThanOrEqualTo(576));
    mesh.start().run(seconds(8));
    assertThat(connected(mesh)).isTrue();
  }
}
