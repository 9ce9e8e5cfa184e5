package weft.it.libra;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.app.control.Json;
import weft.it.support.Labs;
import weft.it.support.Needs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.mesh.Machine;
import weft.lab.system.Tool;
import weft.lab.system.Wait;
import weft.lab.topology.Topology;

/**
 * Three hops with three channels, of which the one-hop form shuns the slowest, and a node in
 * another mode beyond them. The test's own nftables sets show where pings go and what they carry.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class TwoHopFormTest {
  @RegisterExtension static final Labs LABS = new Labs();

  private static final List<String> SENDERS = List.of("a", "b", "c");
  private static final String WATCH =
      """
      nft -f - <<END
      table inet watch {
        set sent { type ifname; flags dynamic; }
        set got { type mark; flags dynamic; }
        chain out { type filter hook postrouting priority 300;
          icmp type echo-request add @sent { oifname }
          icmpv6 type echo-request add @sent { oifname }
        }
        chain in { type filter hook input priority 300;
          icmp type echo-request ip dscp 0 add @got { 0 }
          icmp type echo-request ip dscp 46 add @got { 46 }
          icmpv6 type echo-request ip6 dscp 0 add @got { 0 }
          icmpv6 type echo-request ip6 dscp 46 add @got { 46 }
        }
      }
      END""";

  private static Lab lab;

  @BeforeAll
  static void start() {
    Needs.tools(Tool.PING);
    Topology line = Topology.empty();
    for (int channel : List.of(1, 6, 11)) {
      line = line.chain(channel, "a", "b", "c", "d");
    }
    lab =
        LABS.start(
            line.airtime(1, 20)
                .airtime(6, 20)
                .airtime(11, 18)
                .link("d", "foreign", 1)
                .node("a", a -> a.host("near", "10.80.1.2/24", "fd00:1::2/64"))
                .node("a", a -> a.announce("10.80.1.0/24", "fd00:1::/64"))
                .node("d", d -> d.host("far", "10.80.4.2/24", "fd00:4::2/64"))
                .node("d", d -> d.announce("10.80.4.0/24", "fd00:4::/64"))
                .node("foreign", node -> node.config("mode = olsr"))
                .config("mode = libra, libra.two-hop = on"));
    lab.awaitConnected();
    lab.machine("near").awaitReach("fd00:4::2");
    List.of("a", "b", "c", "d", "far", "foreign").forEach(name -> lab.machine(name).sh(WATCH));
  }

  @ParameterizedTest
  @Order(1)
  @CsvSource({
    "a, d, 10.77.0.4",
    "a, far, fd00:4::2",
    "near, far, 10.80.4.2",
    "near, far, fd00:4::2"
  })
  void aPlainPacketTakesAllThreeChannelsAndArrivesPlain(String from, String to, String address) {
    Wait.until(
        "a ping to take three channels",
        () -> Set.copyOf(ping(from, address, 0)).equals(Set.of("ch1", "ch6", "ch11")));
    assertThat(elements(lab.machine(to), "got")).containsExactly("0");
  }

  @ParameterizedTest
  @Order(2)
  @CsvSource({"a, d, 10.77.0.4", "near, far, fd00:4::2"})
  void aPacketWithItsOwnDscpKeepsItAndTakesTheOneHopWay(String from, String to, String address) {
    Wait.until(
        "a ping to take two channels",
        () -> Set.copyOf(ping(from, address, 46)).equals(Set.of("ch1", "ch6")));
    assertThat(elements(lab.machine(to), "got")).containsExactly("46");
  }

  @Test
  @Order(3)
  void aNodeOutsideTheDomainSeesNoStamp() {
    Wait.until("a ping to be answered", () -> !ping("a", "10.77.0.5", 0).isEmpty());
    assertThat(elements(lab.node("foreign"), "got")).containsExactly("0");
  }

  @Test
  @Order(4)
  void theMarksAndTheirRulesGoOnExit() {
    LabNode b = lab.node("b");
    assertThat(b.sh("ip rule; nft list tables")).contains("fwmark", "weft");
    b.stop();
    assertThat(b.sh("ip rule; ip -6 rule; nft list tables")).doesNotContain("fwmark", "weft");
  }

  /** The channels on which one ping was sent; none if it got no answer. */
  private static List<String> ping(String from, String address, int dscp) {
    for (String name : List.of("a", "b", "c", "d", "far", "foreign")) {
      lab.machine(name).sh("nft 'flush set inet watch sent; flush set inet watch got'");
    }
    List<String> channels = new ArrayList<>();
    if (lab.machine(from).run("ping", "-c1", "-W1", "-Q", "" + (dscp << 2), address).ok()) {
      SENDERS.forEach(name -> channels.addAll(elements(lab.node(name), "sent")));
    }
    return channels;
  }

  private static List<String> elements(Machine machine, String set) {
    return Json.parse(machine.sh("nft -j list set inet watch " + set))
        .get("nftables")
        .list()
        .get(1)
        .get("set")
        .get("elem")
        .list()
        .stream()
        .map(Json::text)
        .toList();
  }
}
