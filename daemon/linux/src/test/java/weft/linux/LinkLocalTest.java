package weft.linux;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.linux.Namespace.eventually;
import static weft.linux.States.hop;
import static weft.linux.States.via;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.PacketEdit;
import weft.core.forwarding.Target;
import weft.core.net.Address;

/** IPv4 over IPv6 next hops, with real packets: 10.0.0.2 is on "a", and 10.0.0.3 on "b". */
class LinkLocalTest {
  private final Line line = new Line();
  private final Node node = line.node;

  @AfterEach
  void close() {
    line.close();
  }

  @Test
  void routesGroupsAndPolicyTablesTakeNextHopsOfEitherFamilyAndAreAdopted() {
    States state =
        new States()
            .route("10.1.0.0/16", "fe80::2 a")
            .route("10.2.0.0/16", "fe80::2 a", "10.0.0.3 b")
            .group(1, true, "fe80::2 a", "10.0.0.3 b")
            .group(2, true, "fe80::3 b")
            .route(0, "10.3.0.0/16", new Target.ViaGroup(1))
            .route(0, "10.0.0.3", new Target.ViaGroup(2))
            .route(1, "10.0.0.2", via("fe80::2 a"))
            .rule(0, null, 1);
    node.open("", "a", "b");
    node.apply(state);
    node.net.sh("ping -c1 -W20 10.0.0.2 && ping -c1 -W20 10.0.0.3");
    assertThat(node.routes()).hasSize(5).allMatch(route -> route.contains("via inet6 fe80::"));
    assertThat(node.routes())
        .filteredOn(route -> route.startsWith("10.0.0.3"))
        .singleElement()
        .asString()
        .contains("weight 255");
    node.kernel.close(true);
    node.open("", "a", "b");
    node.apply(state);
    assertThat(
            node.count("routes.written") + node.count("nexthops.written") + node.count("refusals"))
        .isZero();
  }

  @Test
  void ipv4BytesAreCountedByTheirIpv6NextHop() {
    node.open("", "a", "b");
    node.apply(Line.routes().route("10.0.0.3", "fe80::3 b").route("10.9.0.0/16", "fe80::3 b"));
    line.right.sh("bash -c 'echo hello > /dev/udp/fe80::1%b/6698'");
    eventually(
        () -> assertThat(node.net.sh("nft list set inet weft neighbors6")).contains("fe80::3"));
    Udp.send(node.net, "10.0.0.3", 698, 0, 500);
    Udp.send(line.left, "10.9.1.1", 9, 0, 100);
    Udp.send(line.left, "10.9.1.2", 9, 0, 200);
    eventually(() -> assertThat(onB()).containsExactly(Map.entry(hop("fe80::3 b"), 128L + 228)));
    Udp.send(line.left, "fd00::3", 9, 0, 300);
    eventually(
        () -> assertThat(onB()).containsExactly(Map.entry(hop("fe80::3 b"), 128L + 228 + 348)));

    node.kernel.close(true);
    assertThat(node.net.sh("nft list tables")).isEmpty();
  }

  private List<Map.Entry<NextHop, Long>> onB() {
    return node.traffic.nextHops().entrySet().stream()
        .filter(
            count ->
                count.getKey().interfaceName().equals("b")
                    && !count.getKey().gateway().toString().startsWith("ff"))
        .toList();
  }

  @Test
  void anEditForAnIpv6NextHopSparesTheIpv4OnesBesideIt() {
    line.right.sh(
        "nft 'add table inet t; add chain inet t c { type filter hook prerouting priority 0; }; add rule inet t c ip daddr 10.9.1.1 ip dscp 5 counter; add rule inet t c ip daddr 10.8.1.1 ip dscp 0 counter'");
    node.open("", "a", "b");
    node.apply(
        Line.routes()
            .route("10.9.0.0/16", "fe80::3 b")
            .route("10.8.0.0/16", "10.0.0.3 b")
            .edit(
                new PacketEdit(
                    PacketEdit.Hook.LEAVING,
                    null,
                    null,
                    Set.of(hop("fe80::3 b")),
                    null,
                    null,
                    null,
                    5,
                    null)));
    Udp.send(line.left, "10.9.1.1", 9, 0, 100);
    Udp.send(line.left, "10.8.1.1", 9, 0, 100);
    eventually(
        () ->
            assertThat(line.right.lines("nft list chain inet t c"))
                .filteredOn(rule -> rule.contains("packets 1 "))
                .hasSize(2));
  }

  @Test
  void ownAddressesAreKeptAdoptedAndRemovedAndNoOthers() {
    node.net.sh("ip address add 10.7.0.9/32 dev lo");
    Set<Address> own =
        Set.of(Address.parse("10.7.0.1"), Address.parse("fd07::1"), Address.parse("10.7.0.9"));
    node.open("", "a").assign(own);
    node.settle();
    node.net.sh("ip address del fd07::1/128 dev lo");
    eventually(() -> assertThat(onLoopback()).contains("10.7.0.1/32", "fd07::1/128"));
    node.kernel.close(true);
    node.open("", "a");
    node.settle();
    assertThat(onLoopback()).contains("10.7.0.1/32", "fd07::1/128");
    node.kernel.close(false);
    assertThat(onLoopback()).contains("10.7.0.9/32").doesNotContain("10.7.0.1/32", "fd07::1");
  }

  private String onLoopback() {
    return node.net.sh("ip address show dev lo");
  }
}
