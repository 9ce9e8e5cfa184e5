package weft.linux;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static weft.core.forwarding.PacketEdit.Hook.ARRIVING;
import static weft.core.forwarding.PacketEdit.Hook.LEAVING;
import static weft.linux.Namespace.eventually;
import static weft.linux.States.hop;
import static weft.linux.States.via;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import weft.core.forwarding.Flow;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.PacketEdit;
import weft.core.forwarding.Rule;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.net.Rate;
import weft.core.report.Refusal;

/** Real packets through Weft's nftables table; {@code nft} counts what comes out. */
class PacketsTest {
  private final Line line = new Line();
  private final Node node = line.node;

  @AfterEach
  void close() {
    line.close();
  }

  /** Counts packets for port 9 that pass the IP checksum test and match, in a named chain. */
  private static void witness(Namespace where, String name, String match) {
    where.sh(
        """
        nft 'add table inet witness
          add chain inet witness %s { type filter hook prerouting priority 0; }
          add rule inet witness %1$s udp dport 9 %s counter'
        """
            .formatted(name, match));
  }

  private static void sees(Namespace where, String name, int packets) {
    eventually(
        () ->
            assertThat(where.sh("nft list chain inet witness " + name))
                .contains("packets " + packets + " "));
  }

  @Test
  void bytesAreCountedByNextHopAndMeterWithoutWeftsOwnDatagrams() {
    Flow stream = new Flow(Prefix.parse("10.0.0.2"), Prefix.parse("10.9.0.0/16"), Flow.UDP, 9, 9);
    node.open("", "a", "b");
    node.apply(Line.routes().route("10.9.0.0/16", "10.0.0.3 b").meter(7, stream));
    for (int port : new int[] {698, 6698, 654}) {
      Udp.send(node.net, "10.0.0.3", port, 0, 500);
    }
    Udp.send(line.left, "10.9.1.1", 9, 0, 100);
    Udp.send(line.left, "10.9.1.2", 698, 0, 200);
    Udp.send(line.left, "fd00::3", 9, 0, 300);
    eventually(
        () -> {
          assertThat(node.traffic.nextHops()).containsEntry(hop("10.0.0.3 b"), 128L + 228);
          // Neighbour discovery may add to this one.
          assertThat(node.traffic.nextHops().get(hop("fe80::3 b"))).isGreaterThanOrEqualTo(348L);
          assertThat(node.traffic.meters()).isEqualTo(Map.of(7, 128L));
          assertThat(node.traffic.interfaces()).containsOnlyKeys("a", "b");
          assertThat(node.traffic.interfaces().get("b").sent()).isGreaterThan(2100);
        });

    node.apply(Line.routes().meter(7, stream).meter(8, stream.reversed()));
    eventually(() -> assertThat(node.traffic.meters()).isEqualTo(Map.of(7, 128L, 8, 0L)));
    node.apply(Line.routes().meter(8, stream.reversed()));
    eventually(() -> assertThat(node.traffic.meters()).containsOnlyKeys(8));
  }

  @Test
  void anAddressIsInUseOnlyWhilePacketsFlow() {
    node.open("", "a", "b");
    node.apply(
        Line.routes().route("10.9.0.0/16", "10.0.0.3 b").watch("10.9.0.0/24").watch("10.0.0.2"));
    eventually(
        () -> {
          Udp.send(line.left, "10.9.0.5", 9, 0, 1);
          Udp.send(line.left, "10.9.1.5", 9, 0, 1);
          assertThat(node.traffic.used())
              .containsExactlyInAnyOrder(Address.parse("10.0.0.2"), Address.parse("10.9.0.5"));
        });
    // Nothing listens on the OLSR port here, and the ICMP errors that say so would be use.
    node.net.sh(
        "nft 'add table ip quiet; add chain ip quiet out { type filter hook output priority 0; }; add rule ip quiet out ip protocol icmp drop'");
    eventually(
        () -> {
          Udp.send(line.left, "10.0.0.1", 698, 0, 1);
          assertThat(node.traffic.used()).isEmpty();
        });
  }

  @Test
  void theFirstMatchingEditRewritesDscpAndKeepsEcn() {
    Set<Prefix> last = new HashSet<>(Set.of(Prefix.parse("10.0.0.3"), Prefix.parse("fd00::/64")));
    for (int i = 0; i < 3000; i++) {
      last.add(Prefix.host(Address.v4(0x0B000000 + 2 * i)));
    }
    witness(line.right, "first4", "ip dscp 7 ip ecn ect0");
    witness(line.right, "first6", "ip6 dscp 7 ip6 ecn ect0");
    witness(line.right, "second", "ip dscp 11");
    witness(line.right, "untouched", "ip dscp 46");
    witness(line.right, "own", "ip dscp 15");
    node.open("", "a", "b");
    node.apply(
        Line.routes()
            .route("10.9.0.0/16", "10.0.0.3 b")
            .edit(new PacketEdit(LEAVING, PacketEdit.LOCAL, null, null, null, null, null, 15, null))
            .edit(new PacketEdit(LEAVING, "a", "b", null, null, 3, last, 7, null))
            .edit(new PacketEdit(LEAVING, null, "b", null, null, 7, null, 19, null))
            .edit(new PacketEdit(LEAVING, null, "b", null, null, 3, null, 11, null)));
    Udp.send(line.left, "10.0.0.3", 9, 3 << 2 | 2, 1);
    Udp.send(line.left, "fd00::3", 9, 3 << 2 | 2, 1);
    Udp.send(line.left, "10.9.0.1", 9, 3 << 2, 1);
    Udp.send(line.left, "10.0.0.3", 9, 46 << 2, 1);
    Udp.send(node.net, "10.0.0.3", 9, 0, 1);
    for (String name : new String[] {"first4", "first6", "second", "untouched", "own"}) {
      sees(line.right, name, 1);
    }
  }

  /**
   * The bucket holds 1,501 bytes and gains one a second, so it covers three packets of each flow.
   */
  @Test
  void aFlowsDscpIsRaisedWithinItsRateAndNeverLowered() {
    witness(line.right, "raised4", "ip dscp 34 ip ecn ect0");
    witness(line.right, "raised6", "ip6 dscp 34 ip6 ecn ect0");
    witness(line.right, "higher4", "ip dscp 46");
    witness(line.right, "higher6", "ip6 dscp 46");
    witness(line.right, "excess4", "ip dscp 10");
    witness(line.right, "excess6", "ip6 dscp 10");
    node.open("", "a", "b");
    States state = Line.routes();
    state.edit(PacketEdit.raiseDscp(udpTo("10.0.0.3", 10), Rate.mbit(1_000_000), 40));
    List<String> targets = List.of("10.0.0.3", "fd00::3");
    for (String target : targets) {
      state.edit(PacketEdit.raiseDscp(udpTo(target, 9), new Rate(8), 34));
      state.edit(PacketEdit.spare(udpTo(target, 9)));
    }
    node.apply(state.edit(new PacketEdit(LEAVING, "a", null, null, null, 10, null, 12, null)));
    for (String target : targets) {
      for (int dscp : new int[] {46, 0, 33, 10, 10}) {
        Udp.send(line.left, target, 9, dscp << 2 | 2, 400);
      }
    }
    for (String family : List.of("4", "6")) {
      sees(line.right, "higher" + family, 1);
      sees(line.right, "raised" + family, 2);
      sees(line.right, "excess" + family, 2);
    }
  }

  private static Flow udpTo(String target, int port) {
    Prefix host = Prefix.parse(target);
    return new Flow(Prefix.all(host.v6()), host, Flow.UDP, 0, port);
  }

  @Test
  void aMarkChoosesTheTableAndKeepsTheOperatorsBits() {
    node.net.sh(
        """
        nft 'add table inet theirs
          add chain inet theirs mark0 { type filter hook prerouting priority -200; }
          add rule inet theirs mark0 meta mark set 0x0f00002a'
        """);
    witness(node.net, "marked", "meta mark 0x0500002a");
    witness(line.right, "arrived", "ip daddr 10.9.0.1");
    node.open("", "a", "b");
    node.apply(
        Line.routes()
            .route("10.9.0.0/16", "10.0.0.2 a")
            .route(1, "10.9.0.0/16", via("10.0.0.3 b"))
            .rule(new Rule(0, Flow.any(false), null, 5, 1))
            .edit(new PacketEdit(ARRIVING, null, null, null, null, 3, null, null, 5)));
    Udp.send(line.left, "10.9.0.1", 9, 0, 1);
    Udp.send(line.left, "10.9.0.1", 9, 3 << 2, 1);
    Udp.send(node.net, "10.9.0.1", 9, 3 << 2, 1);
    sees(node.net, "marked", 1);
    sees(line.right, "arrived", 2);
  }

  @Test
  void anEditCanDependOnTheNextHopAndTheMark() {
    line.right.sh("ip addr add 10.0.0.4/32 dev b");
    witness(line.right, "stamped4", "ip dscp 7");
    witness(line.right, "stamped6", "ip6 dscp 7");
    witness(line.right, "plain", "ip dscp != 7");
    node.open("", "a", "b");
    Set<NextHop> domain = Set.of(hop("10.0.0.3 b"), hop("fe80::3 b"), hop("10.0.0.4 a"));
    node.apply(
        Line.routes()
            .route("10.8.0.0/16", "10.0.0.3 b")
            .route("10.9.0.0/16", "10.0.0.4 b")
            .edit(new PacketEdit(ARRIVING, "a", null, null, null, 0, null, null, 200))
            .edit(new PacketEdit(LEAVING, null, null, domain, 200, null, null, 7, null)));
    Udp.send(line.left, "10.8.0.1", 9, 0, 1);
    Udp.send(line.left, "fd00::3", 9, 0, 1);
    Udp.send(line.left, "10.9.0.1", 9, 0, 1);
    Udp.send(line.left, "10.8.0.1", 9, 3 << 2, 1);
    sees(line.right, "stamped4", 1);
    sees(line.right, "stamped6", 1);
    sees(line.right, "plain", 2);
  }

  @Test
  void trafficOutsideTheMeshIsNoUse() {
    node.open("", "a");
    node.apply(Line.routes().route("10.9.0.0/16", "10.0.0.3 b").watch("0.0.0.0/0"));
    eventually(
        () -> {
          Udp.send(node.net, "10.9.0.4", 9, 0, 1);
          Udp.send(line.left, "10.9.0.5", 9, 0, 1);
          assertThat(node.traffic.used())
              .containsExactlyInAnyOrder(Address.parse("10.0.0.2"), Address.parse("10.9.0.5"));
        });
  }

  @Test
  void silenceOutlastsAFirewallReloadAndARestartButNotAStop() {
    node.open("", "a", "b");
    node.apply(Line.routes().silence("b"));
    node.net.sh("nft flush ruleset");
    assertThat(Udp.send(node.net, "10.0.0.3", 9, 0, 1)).isFalse();
    assertThat(Udp.send(node.net, "10.0.0.3", 698, 0, 1)).isTrue();
    assertThat(Udp.send(node.net, "10.0.0.2", 9, 0, 1)).isTrue();
    assertThatThrownBy(() -> node.open(""))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining("another Weft");

    node.kernel.close(true);
    node.open("", "a", "b");
    node.settle();
    assertThat(Udp.send(node.net, "10.0.0.3", 9, 0, 1)).isFalse();
    node.apply(Line.routes());
    assertThat(Udp.send(node.net, "10.0.0.3", 9, 0, 1)).isTrue();
    node.kernel.close(false);
    assertThat(node.net.sh("nft list ruleset")).isEmpty();
  }

  @Test
  void withoutNftablesRoutingWorksAndOnlyANeededFeatureIsMissed() {
    node.open("nftables = off", "a", "b");
    node.apply(Line.routes());
    line.left.sh("ping -c1 -w20 10.0.0.3");
    eventually(() -> assertThat(node.traffic.nextHops()).isNull());
    assertThat(node.warnings).isEmpty();
    node.apply(Line.routes().silence("b"));
    assertThat(node.warnings).singleElement().asString().contains("silenced radio", "nftables");
    node.warnings.clear();

    node.kernel.reconfigure(Node.settings(""));
    node.settle();
    assertThat(Udp.send(node.net, "10.0.0.3", 9, 0, 1)).isFalse();
  }
}
