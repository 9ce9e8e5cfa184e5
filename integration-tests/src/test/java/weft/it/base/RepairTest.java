package weft.it.base;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.it.support.Alongside;
import weft.it.support.Figures;
import weft.it.support.Labs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Wait;
import weft.lab.topology.Topology;

/** The middle node of a line shares its kernel with an operator, who sometimes slips. */
@Alongside
class RepairTest {
  @RegisterExtension static final Labs LABS = new Labs();

  private static final String OPERATORS_OWN =
      """
      ip route add 198.51.100.0/24 via 10.77.0.1 dev ch1 onlink
      ip route add blackhole 203.0.113.0/24 table 100
      ip rule add from 198.51.100.0/24 lookup 100 priority 1000
      """;

  /** Routes, rules, nexthops, firewall tables and the settings of the network. */
  private static final String KERNEL =
      """
      ip route show table all; ip -6 route show table all | grep -v -e fe80:: -e ff00::; ip rule; ip -6 rule
      ip nexthop; nft list tables; cd /proc/sys/net
      grep -rs '' ipv4/ip_forward ipv4/fib_* ipv4/conf ipv4/neigh ipv6/conf ipv6/neigh | sort
      """;

  private static Lab lab;
  private static LabNode middle;
  private static String untouched;

  @BeforeAll
  static void startLine() {
    lab =
        LABS.build(
            Topology.empty()
                .link("n1", "n2", 1)
                .link("n2", "n3", 6)
                .node("n3", n -> n.announce("10.80.3.0/24", "fd00:3::/64")));
    middle = lab.node("n2");
    middle.sh("echo 1 >/proc/sys/net/ipv4/conf/all/rp_filter\n" + OPERATORS_OWN);
    untouched = middle.sh(KERNEL);
  }

  @BeforeEach
  void connect() {
    lab.startDaemons();
    lab.awaitConnected();
    middle.awaitNextHop("10.80.3.1", "n3");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ip route del 10.77.0.3",
        "ip route flush proto 87",
        "ip route flush table main; ip route add 198.51.100.0/24 via 10.77.0.1 dev ch1 onlink",
        "ip link set ch6 down; sleep 0.1; ip link set ch6 up"
      })
  void damageIsRepaired(String damage) {
    middle.sh(damage);
    Figures.note("repair after " + damage, lab.node("n1").awaitReach("n3"));
    middle.awaitNextHop("10.80.3.1", "n3");
  }

  @Test
  void aFlapOfTheCarrierIsRepaired() {
    middle.carrier("ch6", false);
    Wait.pause(Duration.ofMillis(100));
    middle.carrier("ch6", true);
    Figures.note("repair after a carrier flap", lab.node("n1").awaitReach("n3"));
  }

  @Test
  void afterSigtermTheKernelIsAsItWas() {
    assertThat(middle.sh(KERNEL)).isNotEqualTo(untouched);
    assertThat(middle.stop().exitCode()).isZero();
    assertThat(middle.sh(KERNEL)).isEqualTo(untouched);
    Figures.note("a goodbye's effect", lab.node("n1").awaitNextHop("n3", ""));
  }

  @Test
  void afterSigkillAndARestartNothingIsStaleOrDoubled() {
    middle.kill();
    lab.node("n3").stop();
    assertThat(destinations()).contains("10.80.3.0/24");

    middle.start();
    Wait.until("only the route to n1", () -> destinations().equals(List.of("10.77.0.1")));
    assertThat(middle.sh("ip -6 route show proto 87")).isEmpty();
    middle.stop();
    assertThat(middle.sh(KERNEL)).isEqualTo(untouched);
  }

  private static List<String> destinations() {
    return middle.ip("-4 route show table all proto 87").list().stream()
        .map(route -> route.get("dst").text())
        .toList();
  }
}
