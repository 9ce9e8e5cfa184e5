package weft.it.libra;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.it.support.Labs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Wait;
import weft.lab.topology.Link;
import weft.lab.topology.Topology;

/** A relay between two gateways on two channels, with a table for each of its radios. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class IngressTablesTest {
  @RegisterExtension static final Labs LABS = new Labs();

  /** Each gateway's uplink host has these addresses. */
  private static final String FAR = "198.51.100.1";

  private static final String FAR_V6 = "2001:db8::1";

  private static Lab lab;
  private static LabNode relay;

  @BeforeAll
  static void start() {
    lab =
        LABS.build(
            Topology.empty()
                .link(Link.radio("a", "relay", 1).mbit(20))
                .link(Link.radio("relay", "g1", 1).mbit(20))
                .link(Link.radio("relay", "g6", 6).mbit(10))
                .node("relay", node -> node.host("pc", "10.80.1.2/24"))
                .node("g1", node -> node.host("isp1", "192.0.2.2/30"))
                .node("g6", node -> node.host("isp6", "192.0.2.6/30"))
                .node("g1", node -> node.announce("0.0.0.0/0", "2001:db8::/32"))
                .node("g6", node -> node.announce("0.0.0.0/0", "2001:db8::/32"))
                .mode("libra"));
    relay = lab.node("relay");
    lab.node("g1").sh("ip route add default via 192.0.2.2");
    lab.node("g6").sh("ip route add default via 192.0.2.6");
    List.of("isp1", "isp6").forEach(isp -> lab.machine(isp).sh("ip addr add " + FAR + " dev lo"));
    lab.startDaemons();
    lab.awaitConnected();
    awaitVia("g6", FAR, "ch1");
    awaitVia("g1", FAR, "ch6");
  }

  private static void awaitVia(String via, String target, String ingress) {
    String from = target.contains(":") ? "fd00::1" : "10.77.0.1";
    Wait.until(
        target + " from " + ingress + " to go through " + via,
        () -> relay.nextHop(target, "from", from, "iif", ingress).equals(via));
  }

  @Test
  @Order(1)
  void theNextHopDependsOnTheIngressRadioInBothFamilies() {
    awaitVia("g6", FAR_V6, "ch1");
    awaitVia("g1", FAR_V6, "ch6");
    assertThat(lab.path("a", FAR)).startsWith("a", "relay", "g6", "isp6");
    lab.node("a").awaitReach(FAR);
    assertThat(relay.sh("weft show routes")).contains("T+", "T(ch1)", "T(ch6)");
    assertThat(lab.node("a").sh("weft explain " + FAR)).contains("CHANNEL", "IRU", "CSC", "(g6)");
  }

  @Test
  @Order(2)
  void aLanAndTheOperatorsRoutesWinOverThePolicyTables() {
    awaitVia("pc", "10.80.1.2", "ch1");
    lab.machine("pc").sh("ip addr add 203.0.113.1 dev lo");
    relay.sh("ip route add 203.0.113.0/24 via 10.80.1.2");
    lab.node("a").awaitReach("203.0.113.1");
    lab.node("a").awaitReach("pc");

    relay.sh("ip route add default via 10.80.1.2");
    awaitVia("pc", FAR, "ch1");
    awaitVia("g1", "g1", "ch1");
    relay.sh("ip route del default via 10.80.1.2");
    awaitVia("g6", FAR, "ch1");
  }

  @Test
  @Order(3)
  void aRadiosRuleGoesAndComesWithIt() {
    relay.unplug("ch6");
    awaitVia("g1", FAR, "ch1");
    Wait.until("the rule to go", () -> !relay.sh("ip rule").contains("ch6"));

    relay.plug("ch6");
    awaitVia("g6", FAR, "ch1");
    assertThat(relay.sh("ip rule")).contains("iif ch6").doesNotContain("detached");
  }

  @Test
  @Order(4)
  void allRulesAndTablesGoOnExit() {
    assertThat(relay.sh("ip rule; ip -6 rule")).contains("iif ch1");
    assertThat(relay.stop().exitCode()).isZero();
    assertThat(relay.sh("ip rule; ip -6 rule")).doesNotContain("iif");
    assertThat(relay.sh("ip route show table all")).doesNotContain("proto 87", "table 87");
    assertThat(relay.sh("ip route")).contains("10.80.1.0/24");
  }
}
