package weft.core.router;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.core.router.Meshes.address;
import static weft.core.router.Meshes.nodes;
import static weft.core.router.Meshes.ring;
import static weft.core.router.Meshes.seconds;
import static weft.core.router.Meshes.settle;
import static weft.core.router.Meshes.show;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import weft.core.net.Address;
import weft.core.net.Rate;
import weft.core.report.Request;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;
import weft.core.virtual.Walk;

class DomainTest {

  @Property(seed = "1", tries = 60)
  void inAnyMixOfModesEveryPairIsReachableWithoutALoop(
      @ForAll long seed, @ForAll @IntRange(min = 4, max = 14) int size, @ForAll boolean withOlsrd) {
    Random random = new Random(seed);
    VirtualMesh mesh = new VirtualMesh(seed);
    Set<VirtualNode> olsrd = new HashSet<>();
    for (int i = 0; i < size; i++) {
      int kind = random.nextInt(withOlsrd ? 0 : 1, 4);
      String gateway =
          i == 0 || random.nextInt(5) == 0 ? "\nannounce = [\"0.0.0.0/0\", \"::/0\"]" : "";
      VirtualNode node = mesh.node("n" + i, "mode = " + (kind < 2 ? "olsr" : "ett") + gateway);
      if (kind == 0) {
        olsrd.add(node);
      }
    }
    OlsrdDisguise links = new OlsrdDisguise(mesh, olsrd);
    List<VirtualNode> n = mesh.nodes();
    for (int link = 1; link < 2 * size; link++) {
      int a = link < size ? link : random.nextInt(1, size);
      String settings =
          "rate = " + random.nextInt(1, 100) + "M, cost-factor = " + random.nextInt(1, 4);
      links.link(
          n.get(a).radio("r" + link, settings),
          n.get(random.nextInt(a)).radio("r" + link, settings));
    }
    mesh.start().run(seconds(withOlsrd ? 15 : 5));
    for (VirtualNode from : n) {
      List<Address> targets = new ArrayList<>(List.of(address("192.0.2.1")));
      if (olsrd.isEmpty()) {
        targets.add(address("2001:db8::1"));
      }
      if (!olsrd.contains(from)) {
        assertThat(show(from, "topology", "nodes"))
            .filteredOn(row -> row.get("mode").equals("olsrd"))
            .hasSameSizeAs(olsrd);
      }
      n.forEach(to -> targets.add(to.address()));
      for (Address target : targets) {
        Walk walk = mesh.walk(from, target);
        assertThat(walk.outcome()).isEqualTo(Walk.Outcome.DELIVERED);
        assertThat(walk.nodes()).doesNotHaveDuplicates();
      }
    }
  }

  @Test
  void aDomainKeepsItsOwnTrafficAndUsesEtxForTheRest() {
    VirtualMesh mesh = new VirtualMesh(1);
    List<VirtualNode> n = nodes(mesh, 5, "mode = ett");
    n.get(4).reconfigure("mode = olsr");
    ring(mesh, n).get(1).rate(Rate.mbit(1));
    settle(mesh);
    assertThat(mesh.walk(n.get(0), n.get(3).address()).names())
        .containsExactly("n0", "n1", "n2", "n3");
    Function<String, Object> routedBy =
        to -> n.get(0).command(Request.of("explain").with("address", to)).facts().get("routedBy");
    assertThat(routedBy.apply("10.77.0.4")).isEqualTo("ett");
    assertThat(routedBy.apply("10.77.0.5")).isEqualTo("etx");
  }
}
