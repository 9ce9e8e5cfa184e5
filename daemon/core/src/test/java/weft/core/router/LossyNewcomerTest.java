package weft.core.router;

import static weft.core.router.Meshes.grid;
import static weft.core.router.Meshes.nodes;
import static weft.core.router.Meshes.seconds;
import static weft.core.router.Meshes.timeUntil;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;

class LossyNewcomerTest {
  /** Freifunk Leipzig has three nodes behind a link like this. */
  @Property(tries = 3, seed = "1")
  void aNodeBehindALinkThatDeliversAFifthLearnsALargeMeshWithinTwoMinutes(@ForAll long seed) {
    VirtualMesh mesh = new VirtualMesh(seed);
    List<VirtualNode> n = nodes(mesh, 122, "");
    VirtualNode newcomer = n.get(121);
    grid(mesh, n.subList(0, 121));
    mesh.start().run(seconds(10));

    mesh.link(n.get(0), newcomer).loss(0.8, 0.5);

    timeUntil(mesh, 120, () -> newcomer.forwarding().routes(0).size() == 121);
  }
}
