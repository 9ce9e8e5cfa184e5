package weft.lab.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import weft.core.net.Rate;

class TopologyTest {
  @Property(seed = "1", tries = 50)
  void aGridHasTheLinksOfALattice(
      @ForAll @IntRange(min = 1, max = 12) int columns,
      @ForAll @IntRange(min = 1, max = 12) int rows) {
    assertThat(Topology.grid(columns, rows).links()).hasSize(2 * columns * rows - columns - rows);
  }

  @Test
  void everyNodeOfARingHasTwoNeighbours() {
    assertThat(Topology.ring(12).ports().values())
        .hasSize(12)
        .allSatisfy(ports -> assertThat(ports.get(0).links()).hasSize(2));
  }

  @Test
  void interfacesFollowFromTheLinks() {
    Topology topology =
        Topology.empty().link(Link.wired("a", "c")).link("a", "b", 36).link("b", "a", 1);
    List<Port> ports = topology.ports().get("a");
    assertThat(ports).extracting(Port::name).containsExactly("ch1", "ch36", "eth-c");
    assertThat(ports).extracting(port -> port.address().toString()).containsOnly("10.77.0.1");
    assertThat(topology.node("a", a -> a.daemon(Daemon.OLSRD)).ports().get("a"))
        .extracting(port -> port.address().toString())
        .containsExactly("10.77.0.1", "10.77.1.1", "10.77.2.1");
  }

  @Test
  void aliasesStayApartInALargeMesh() {
    Topology topology = Topology.line(600).eachNode(node -> node.aliased(true).radio(6));
    assertThat(topology.ports().values().stream().flatMap(List::stream).map(Port::address))
        .doesNotHaveDuplicates();
  }

  @Test
  void anInterfaceHasARateOnlyIfAllItsLinksAgree() {
    Topology topology =
        Topology.empty().link(Link.radio("a", "b", 1).mbit(5)).link("b", "c", 1).airtime(1, 20);
    assertThat(topology.ports().get("a").get(0).rate()).contains(Rate.mbit(5));
    assertThat(topology.ports().get("b").get(0).rate()).isEmpty();
    assertThat(topology.ports().get("c").get(0).rate()).contains(Rate.mbit(20));
  }

  @Test
  void aNameCannotCarryAPathOrShellSyntax() {
    for (String name : List.of("../x", "a b", "a;b", "$(a)", "-a", "", "a\nb")) {
      assertThatThrownBy(() -> Topology.empty().link(name, "b", 1))
          .hasMessageContaining("cannot be a name");
    }
  }
}
