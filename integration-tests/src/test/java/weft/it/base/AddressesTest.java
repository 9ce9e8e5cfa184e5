package weft.it.base;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.it.support.Alongside;
import weft.it.support.Labs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Wait;
import weft.lab.topology.Link;
import weft.lab.topology.Topology;

/**
 * Hosts with more addresses than the mesh should know, and a radio that a supplicant left dormant.
 *
 * <pre>
 *   a --- ch1 --- b --- ch6 --- c     b's ch6 has 192.168.1.1 first, and 10.77.6.2 as ch6:0
 * </pre>
 */
@Alongside
class AddressesTest {
  @RegisterExtension static final Labs LABS = new Labs();

  private static Lab lab;
  private static LabNode a;
  private static LabNode b;
  private static LabNode c;

  @BeforeAll
  static void start() {
    lab = LABS.build(Topology.empty().link(Link.radio("a", "b", 1)).link("b", "c", 6));
    a = lab.node("a");
    b = lab.node("b");
    c = lab.node("c");
    a.sh("ip link set ch1 down; ip link set ch1 mode dormant; ip link set ch1 up");
    b.sh(
        "ip -4 address flush ch6; ip address add 192.168.1.1/24 dev ch6; ip address add 10.77.6.2 dev ch6 label ch6:0");
    lab.startDaemons();
  }

  private static void configure(String onA, String onB) {
    a.configure(onA).run("weft", "reload").checked();
    b.configure(onB).run("weft", "reload").checked();
  }

  private static void awaitRoutes(String routed, String notRouted) {
    Wait.until(
        "a route to " + routed + " alone",
        () -> a.route(routed).isPresent() && a.route(notRouted).isEmpty());
    a.awaitReach("c");
  }

  @Test
  void aDormantRadioRoutesAndSatisfiesTheDoctor() {
    a.awaitReach("c");
    assertThat(a.sh("ip link show ch1")).contains("state DORMANT");
    assertThat(a.run("weft", "doctor").stdout()).doesNotContain("carrier");
  }

  @Test
  void aDeniedAddressOfAnotherNodeIsNotRouted() {
    configure("", "");
    awaitRoutes("192.168.1.1", "10.77.6.2");
    configure("import.deny = [\"192.168.0.0/16\"]", "");
    awaitRoutes("c", "192.168.1.1");
  }

  @Test
  void anAddressIsChosenByItsRangeItsLabelOrTheFilter() {
    for (String choice :
        new String[] {
          "interfaces.ch6.address = \"10.77.0.0/16\"",
          "interfaces = null, interfaces { ch1 {}, \"ch6:0\" {} }",
          "import.deny = [\"192.168.0.0/16\"]"
        }) {
      configure("", "");
      awaitRoutes("192.168.1.1", "10.77.6.2");
      configure("", choice);
      awaitRoutes("10.77.6.2", "192.168.1.1");
      // The kernel by itself would send from 192.168.1.1, to which c has no route.
      Wait.until("c to forget the address", () -> c.route("192.168.1.1").isEmpty());
      b.awaitReach("c");
    }
  }
}
