package weft.libra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.Rule;
import weft.core.net.Address;
import weft.core.net.Rate;
import weft.core.report.Request;
import weft.core.virtual.DataPacket;
import weft.core.virtual.VirtualInterface;
import weft.core.virtual.VirtualLink;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;
import weft.core.virtual.Walk;

/** The mode inside whole routers, in virtual time. */
class LiveMeshTest {
  private static final String ONE_HOP = "mode = libra\n";
  private static final String TWO_HOP = ONE_HOP + "libra.two-hop = on\n";
  private static final Duration SETTLE = Duration.ofSeconds(20);

  private VirtualMesh mesh = new VirtualMesh(1);

  private static VirtualInterface radio(VirtualNode node, int channel, int mbit) {
    return node.radio("ch" + channel, "channel = %s, rate = %s Mbit/s".formatted(channel, mbit));
  }

  private VirtualLink link(VirtualNode a, VirtualNode b, int channel, int mbit) {
    return mesh.link(radio(a, channel, mbit), radio(b, channel, mbit));
  }

  private List<String> channels(VirtualNode from, VirtualNode to) {
    Walk walk = mesh.walk(from, to.address());
    assertThat(walk.outcome()).isEqualTo(Walk.Outcome.DELIVERED);
    return walk.egress().stream().map(VirtualInterface::name).toList();
  }

  @Property(tries = 25, seed = "1")
  void noPacketLoopsOrShowsAStampWhereOnlySomeNodesRunLibra(@ForAll long seed) {
    Random random = new Random(seed);
    mesh = new VirtualMesh(seed);
    String common = (random.nextBoolean() ? ONE_HOP : TWO_HOP) + "libra.w2 = 5\n";
    List<String> modes =
        List.of(common, common, common, common, common, "mode = olsr\n", "mode = ett\n", TWO_HOP);
    List<VirtualNode> nodes = new ArrayList<>();
    for (int n = 0; n < 12; n++) {
      String announce = n % 5 == 1 ? "announce = [\"0.0.0.0/0\", \"fd00::/64\"]" : "";
      nodes.add(mesh.node("n" + n, modes.get(random.nextInt(modes.size())) + announce));
      for (int channel : List.of(1, 6, 11)) {
        if (n > 0 && (channel == 1 + n % 3 * 5 || random.nextBoolean())) {
          link(nodes.get(n), nodes.get(Math.max(0, n - 1 - random.nextInt(3))), channel, 54);
        }
      }
    }
    mesh.start().run(SETTLE);
    List<Address> targets = new ArrayList<>(nodes.stream().map(VirtualNode::address).toList());
    targets.addAll(List.of(Address.parse("192.0.2.1"), Address.parse("fd00::1")));
    for (VirtualNode from : nodes) {
      for (Address to : targets) {
        for (int dscp : List.of(0, 46)) {
          Address source = to.v6() ? Address.parse("fd01::1") : from.address();
          Walk walk = mesh.walk(from, DataPacket.udp(source, to, 1, 2).withDscp(dscp));
          assertThat(walk.outcome()).as("%s to %s", from, to).isEqualTo(Walk.Outcome.DELIVERED);
          assertThat(walk.names()).as("%s to %s", from, to).doesNotHaveDuplicates();
          assertThat(walk.packet().dscp()).isEqualTo(dscp);
        }
      }
    }
  }

  @Test
  void aStampDoesNotLeaveTheDomainThoughADefaultRouteCoversTheDestination() {
    VirtualNode a = mesh.node("a", TWO_HOP);
    VirtualNode b = mesh.node("b", TWO_HOP);
    VirtualNode foreign = mesh.node("foreign", "mode = olsr");
    link(a, b, 1, 54);
    link(b, foreign, 1, 54);
    link(b, mesh.node("gateway", TWO_HOP + "announce = [\"0.0.0.0/0\"]"), 1, 54);
    mesh.start().run(SETTLE);

    Walk walk = mesh.walk(a, foreign.address());
    assertThat(walk.names()).containsExactly("a", "b", "foreign");
    assertThat(walk.packet().dscp()).isZero();
  }

  @Test
  void radiosThatComeGoOrChangeChannelAreFollowed() {
    VirtualNode a = mesh.node("a", ONE_HOP);
    VirtualNode b = mesh.node("b", ONE_HOP);
    VirtualNode c = mesh.node("c", ONE_HOP);
    link(a, b, 1, 54);
    link(b, c, 1, 54);
    mesh.start().run(SETTLE);
    assertThat(channels(a, c)).containsExactly("ch1", "ch1");
    Rule onChannel1 = b.forwarding().rules().get(0);

    link(a, b, 6, 32);
    mesh.run(SETTLE);
    assertThat(channels(a, c)).containsExactly("ch6", "ch1");
    assertThat(b.forwarding().rules()).hasSize(2).contains(onChannel1);

    List.of(a, b).forEach(node -> node.reconfigure(ONE_HOP + "interfaces.ch6.channel = 2"));
    mesh.run(SETTLE);
    assertThat(channels(a, c)).containsExactly("ch1", "ch1");

    b.radio("ch6").present(false);
    mesh.run(SETTLE);
    assertThat(b.forwarding().rules()).containsExactly(onChannel1);
    assertThat(b.forwarding().tables().values())
        .extracting(ForwardingState.Table::name)
        .containsExactly("T+", "T(ch1)");
  }

  @Test
  void interfacesOfOnePhysicalRadioPayW4() {
    VirtualNode a = mesh.node("a", ONE_HOP);
    VirtualNode b = mesh.node("b", ONE_HOP + "interfaces { ch1.radio = phy0, ch6.radio = phy0 }");
    VirtualNode c = mesh.node("c", ONE_HOP);
    link(a, b, 1, 54);
    link(b, c, 6, 54);
    link(b, c, 11, 48);
    mesh.start().run(SETTLE);
    assertThat(channels(a, c)).containsExactly("ch1", "ch11");
    Request relayed = Request.of("explain").with("address", "10.77.0.3").with("ingress", "ch1");
    assertThat((Double) b.command(relayed).table("runnerUp").get(0).get("csc"))
        .isCloseTo(0.6, within(1e-4));

    b.reconfigure(ONE_HOP);
    mesh.run(SETTLE);
    assertThat(channels(a, c)).containsExactly("ch1", "ch6");
  }

  @Test
  void aMeshChangesToTheTwoHopFormNodeByNodeAndBack() {
    List<VirtualNode> line =
        List.of("a", "b", "c", "d").stream().map(name -> mesh.node(name, ONE_HOP)).toList();
    for (int n = 1; n < line.size(); n++) {
      link(line.get(n - 1), line.get(n), 1, 54);
      link(line.get(n - 1), line.get(n), 6, 54);
      link(line.get(n - 1), line.get(n), 11, 48);
    }
    mesh.start().run(SETTLE);
    assertThat(channels(line.get(0), line.get(3))).doesNotContain("ch11");

    for (VirtualNode node : line) {
      node.reconfigure(TWO_HOP);
      mesh.run(SETTLE);
      assertThat(channels(line.get(0), line.get(3))).hasSize(3);
    }
    assertThat(channels(line.get(0), line.get(3))).containsExactlyInAnyOrder("ch1", "ch6", "ch11");

    line.forEach(node -> node.reconfigure(ONE_HOP));
    mesh.run(SETTLE);
    assertThat(line.get(1).forwarding().edits()).isEmpty();
  }

  /** All ways across tie, so the least change in a measured rate would move a route. */
  @Test
  void steadyTrafficChangesNoRouteInFiveMinutes() {
    List<VirtualNode> ring =
        List.of("a", "b", "c", "d").stream().map(name -> mesh.node(name, ONE_HOP)).toList();
    for (int n = 0; n < ring.size(); n++) {
      for (int channel : List.of(1, 6)) {
        String name = "ch" + channel;
        mesh.link(
                ring.get(n).radio(name, "channel = " + channel),
                ring.get((n + 1) % ring.size()).radio(name, "channel = " + channel))
            .rate(Rate.mbit(20))
            .jitter(Duration.ofNanos(50_000));
      }
    }
    mesh.start().run(Duration.ofMinutes(1));
    List<VirtualNode> changed = new ArrayList<>();
    mesh.onForwarding(changed::add);
    DataPacket packet = DataPacket.udp(ring.get(0).address(), ring.get(2).address(), 1, 2);
    mesh.stream(ring.get(0), packet.withSize(60_000), Duration.ofMillis(30));
    mesh.run(Duration.ofMinutes(5));

    assertThat(changed).isEmpty();
    assertThat(channels(ring.get(0), ring.get(2))).containsExactlyInAnyOrder("ch1", "ch6");
  }
}
