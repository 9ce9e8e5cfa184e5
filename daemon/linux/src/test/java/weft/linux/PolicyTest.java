package weft.linux;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.linux.Namespace.eventually;
import static weft.linux.States.via;

import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import weft.core.forwarding.Flow;
import weft.core.forwarding.Rule;
import weft.core.forwarding.Target;
import weft.core.net.Prefix;

class PolicyTest {
  private final Node node = new Node().with("a", "b");
  private final Namespace net = node.net;

  @AfterEach
  void close() {
    node.close();
  }

  private String lookup(String what) {
    return net.sh("ip route get " + what);
  }

  private List<String> rules() {
    return net.lines("ip rule | grep -v -e '^0:' -e '^3276[67]:' || true");
  }

  private static States meshDefault() {
    return new States()
        .route("0.0.0.0/0", "10.0.0.2 a")
        .route("10.5.0.0/24", "10.0.0.5 a")
        .route(1, "0.0.0.0/0", via("10.0.0.3 a"))
        .route(1, "192.168.1.7", via("10.0.0.7 a"))
        .rule(0, "lo", 1);
  }

  @Test
  void aPolicyTableGivesWayAsOneTableWould() {
    net.sh("ip addr add 192.168.1.1/24 dev b");
    node.open("");
    node.apply(meshDefault());
    assertThat(lookup("192.0.2.1")).contains("via 10.0.0.3");
    assertThat(lookup("192.168.1.9")).contains("dev b");
    assertThat(lookup("192.168.1.7")).contains("via 10.0.0.7");
    assertThat(lookup("10.5.0.1")).contains("via 10.0.0.5");

    net.sh("ip route add default via 192.168.1.2 metric 20000; ip route add 172.16.0.0/12 dev b");
    eventually(() -> assertThat(lookup("172.16.0.1")).contains("dev b"));
    assertThat(lookup("192.0.2.1")).contains("via 10.0.0.3");
    net.sh("ip route add default via 192.168.1.3 metric 600");
    eventually(() -> assertThat(lookup("192.0.2.1")).contains("via 192.168.1.3"));
    net.sh("ip link set dev b down");
    eventually(() -> assertThat(lookup("192.0.2.1")).contains("via 10.0.0.3"));
  }

  @Test
  void rulesKeepTheirRankFollowTheOperatorsAndAreRepaired() {
    Flow stream = new Flow(Prefix.parse("10.1.0.0/24"), Prefix.parse("10.2.0.2"), Flow.UDP, 5, 6);
    net.sh("ip rule add from 192.168.1.0/24 lookup 100");
    node.open("");
    node.apply(new States().rule(9, "a", 1).rule(new Rule(5, Flow.any(false), null, 3, 2)));
    node.apply(
        new States()
            .rule(9, "a", 1)
            .rule(new Rule(5, Flow.any(false), null, 3, 2))
            .rule(new Rule(7, stream, null, 0, 3))
            .rule(new Rule(0, Flow.any(true), "b", 0, 1)));
    net.sh("ip rule add pref 32765 to 192.168.2.0/24 lookup 101; ip rule del iif a");
    List<String> theirs =
        List.of(
            "32765: from 192.168.1.0/24 lookup 100",
            "32765: from all to 192.168.2.0/24 lookup 101");
    eventually(
        () ->
            assertThat(rules())
                .containsExactly(
                    theirs.get(0),
                    theirs.get(1),
                    "32765: from all fwmark 0x3000000/0xff000000 lookup 8702 proto 87",
                    "32765: from 10.1.0.0/24 to 10.2.0.2 ipproto udp sport 5 dport 6 lookup 8703"
                        + " proto 87",
                    "32765: from all iif a lookup 8701 proto 87"));
    assertThat(net.sh("ip -6 rule")).contains("iif b lookup 8701 proto 87");
    node.kernel.close(false);
    assertThat(rules()).isEqualTo(theirs);
    assertThat(net.sh("ip -6 rule")).doesNotContain("proto 87");
  }

  @Test
  void aRuleCanMatchLocalPacketsThatHaveNoSourceYet() {
    Flow unbound = new Flow(Prefix.parse("0.0.0.0/32"), Prefix.all(false), Flow.UDP, 0, 6);
    node.open("");
    node.apply(
        new States()
            .route("10.1.0.0/24", "10.0.0.2 a")
            .route(1, "10.1.0.0/24", via("10.0.0.3 b"))
            .rule(new Rule(0, unbound, "lo", 0, 1)));
    assertThat(lookup("10.1.0.1 ipproto udp dport 6")).contains("dev b");
    assertThat(lookup("10.1.0.1 from 10.0.0.1 ipproto udp dport 6")).contains("dev a");
  }

  @Test
  void newSettingsMoveEverythingAndLeaveNothingBehind() {
    net.sh("ip addr add 192.168.1.1/24 dev b");
    node.open("");
    node.apply(meshDefault());
    node.kernel.reconfigure(
        Node.settings(
            "protocol = 88, table = 111, table-offset = 300, rule-priority = 9, metric = 7"));
    eventually(
        () ->
            assertThat(net.lines("ip route show table 111"))
                .containsExactly(
                    "default via 10.0.0.2 dev a proto 88 metric 7 onlink",
                    "10.5.0.0/24 via 10.0.0.5 dev a proto 88 metric 7 onlink",
                    "throw 192.168.1.0/24 proto 88 metric 7"));
    node.settle();
    assertThat(node.routes()).isEmpty();
    assertThat(rules())
        .containsExactly(
            "9: from all iif lo lookup 301 proto 88", "9: from all lookup 111 proto 88");
    assertThat(lookup("192.168.1.9")).contains("dev b");
  }

  @Test
  void defaultRoutesMayHaveATableOfTheirOwn() {
    net.sh("ip addr add 192.168.1.1/24 dev b");
    node.open("");
    node.apply(
        new States()
            .route(0, "0.0.0.0/0", via("10.0.0.2 a"))
            .route(0, "10.5.0.0/24", via("10.0.0.5 a")));
    node.kernel.reconfigure(Node.settings("table = 111, default-table = 112, table-rule = off"));
    eventually(
        () ->
            assertThat(net.lines("ip route show table all proto 87"))
                .containsExactlyInAnyOrder(
                    "default via 10.0.0.2 dev a table 112 metric 5000 onlink",
                    "10.5.0.0/24 via 10.0.0.5 dev a table 111 metric 5000 onlink"));
    assertThat(rules()).isEmpty();

    node.kernel.reconfigure(Node.settings("default-table = 112"));
    eventually(() -> assertThat(rules()).containsExactly("32765: from all lookup 112 proto 87"));
    node.settle();
    assertThat(lookup("192.0.2.1")).contains("via 10.0.0.2", "table 112");
    assertThat(lookup("10.5.0.1")).contains("via 10.0.0.5");
    assertThat(lookup("192.168.1.9")).contains("dev b");
  }

  private static States grouped(boolean sticky, String... hops) {
    return new States()
        .group(1, sticky, hops)
        .route(0, "10.1.0.0/24", new Target.ViaGroup(1))
        .route(0, "10.2.0.0/24", new Target.ViaGroup(1));
  }

  @Test
  void aStickyGroupOfOneStillNotesItsFlows() {
    node.open("", "a", "b");
    node.apply(grouped(true, "10.0.0.2 a"));
    assertThat(net.sh("ip nexthop show groups")).contains("870000,255/870001 type resilient");

    node.kernel.close(true);
    node.open("", "a", "b");
    node.apply(grouped(true, "10.0.0.2 a"));
    assertThat(node.count("nexthops.written")).isZero();

    // A lookup counts as a packet. On a stalled machine the flow goes idle, hence the repeats.
    eventually(
        () -> {
          node.apply(grouped(true, "10.0.0.2 a"));
          String flow = "ip route get 10.1.0.1 ipproto udp sport " + System.nanoTime() % 50_000;
          net.sh(flow);
          node.apply(grouped(true, "10.0.0.2 a 1", "10.0.0.3 b 256"));
          assertThat(net.sh(flow)).contains("via 10.0.0.2 dev a");
        });
  }

  @Test
  void oneWriteMovesAllRoutesOfAGroup() {
    net.sh("ip nexthop add id 870000 dev b");
    node.open("", "a", "b");
    node.apply(grouped(true, "10.0.0.2 a 3", "10.0.0.3 b 1"));
    assertThat(net.sh("ip nexthop show groups")).contains("870001,3/870002 type resilient");
    assertThat(net.sh("cat /proc/sys/net/ipv4/fib_multipath_hash_policy")).isEqualTo("1");

    node.kernel.close(true);
    node.open("", "a", "b");
    node.apply(grouped(true, "10.0.0.2 a 3", "10.0.0.3 b 1"));
    assertThat(node.count("nexthops.written")).isZero();
    node.apply(grouped(true, "10.0.0.2 a 1", "10.0.0.3 b 3"));
    assertThat(node.count("nexthops.written")).isOne();
    node.apply(grouped(true, "10.0.0.3 b"));
    assertThat(node.count("routes.written")).isZero();
    assertThat(lookup("10.2.0.1")).contains("via 10.0.0.3 dev b");

    node.apply(grouped(false, "10.0.0.2 a"));
    assertThat(net.sh("ip nexthop")).doesNotContain("resilient", "10.0.0.3");
    assertThat(lookup("10.2.0.1")).contains("via 10.0.0.2 dev a");
    node.kernel.close(false);
    assertThat(net.lines("ip nexthop")).singleElement().asString().startsWith("id 870000 dev b");
  }

  @Test
  void groupsComeBackAfterTheKernelDropsThem() {
    node.open("");
    node.apply(
        grouped(true, "10.0.0.2 a")
            .group(2, true, "fe80::2 a")
            .route(0, "fd01::/64", new Target.ViaGroup(2))
            .route(0, "fd02::/64 from fd09::/48", new Target.ViaGroup(2)));
    for (String damage :
        List.of("ip nexthop flush", "ip link set dev a down; ip link set dev a up")) {
      net.sh(damage);
      eventually(() -> assertThat(node.routes()).hasSize(4).allMatch(r -> r.contains("dev a")));
    }
    assertThat(node.routes()).filteredOn(route -> route.contains("nhid")).hasSize(3);
  }

  @Test
  void withoutNexthopObjectsAGroupIsAMultipathRoute() {
    node.open("nexthop-objects = off");
    node.apply(grouped(true, "10.0.0.2 a 3", "10.0.0.3 b 1"));
    assertThat(net.sh("ip nexthop")).isEmpty();
    assertThat(node.routes()).hasSize(2).allMatch(route -> route.contains("dev a weight 3"));
  }
}
