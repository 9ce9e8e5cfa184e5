package weft.core.router;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.core.router.Meshes.address;
import static weft.core.router.Meshes.line;
import static weft.core.router.Meshes.nodes;
import static weft.core.router.Meshes.seconds;
import static weft.core.router.Meshes.timeUntil;
import static weft.core.router.Meshes.warnings;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import weft.core.forwarding.ForwardingState;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.core.report.Request;
import weft.core.time.Nanos;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;
import weft.core.wire.Hna;
import weft.core.wire.Layout;
import weft.core.wire.Message;
import weft.core.wire.Names;
import weft.core.wire.Packet;
import weft.core.wire.Ports;
import weft.core.wire.Quality;
import weft.core.wire.Tc;
import weft.core.wire.WireWriter;

class OlsrdNeighborTest {
  private final VirtualMesh mesh = new VirtualMesh(1);
  private final List<VirtualNode> n = nodes(mesh, 3, "");

  /** olsrd - n0 - n1 - n2. */
  private FakeOlsrd join(Layout layout) {
    line(mesh, n);
    mesh.start();
    FakeOlsrd olsrd = new FakeOlsrd(mesh, layout, n.get(0));
    mesh.run(seconds(20));
    return olsrd;
  }

  @ParameterizedTest
  @EnumSource(names = {"ETX_FF", "ETX_FFETH"})
  void everyNodeTakesUpTheLayoutAndThePaceOfOlsrd(Layout layout) {
    FakeOlsrd olsrd = join(layout);
    assertThat(n.get(2).forwarding().routes(0)).containsKey(Scope.of(Prefix.host(olsrd.address())));
    olsrd.heard.clear();
    mesh.run(seconds(50));
    assertThat(olsrd.heard(n.get(1).address(), Message.LQ_TC))
        .hasSizeGreaterThanOrEqualTo(10)
        .allSatisfy(
            message ->
                assertThat(Tc.decode(message.body()).edges().get(0).quality().layout())
                    .isEqualTo(layout));
  }

  @Test
  void aFixedLayoutStaysAndTheMismatchIsNamed() {
    n.get(0).reconfigure("olsr.lq-layout = etx_ff");
    join(Layout.ETX_FFETH);
    assertThat(warnings(n.get(0)))
        .singleElement()
        .asString()
        .contains("uses etx_ffeth and this node etx_ff");
  }

  @Test
  void anUnknownTypeIsRelayedOnceAndUnchanged() {
    FakeOlsrd olsrd = join(Layout.ETX_FF);
    Bytes body = new WireWriter().u32(0xCAFE).toBytes();
    Message message = new Message(171, Nanos.SECOND, olsrd.address(), 9, 0, 7, body);
    List<Message> fromSecond = new ArrayList<>();
    mesh.onDatagram(
        (from, datagram) -> {
          if (from.node().equals(n.get(1)) && datagram.port() == Ports.OLSR) {
            fromSecond.addAll(Packet.decode(datagram.payload()).messages());
          }
        });
    olsrd.send(message);
    olsrd.send(message);
    mesh.run(seconds(2));
    assertThat(fromSecond)
        .filteredOn(relayed -> relayed.type() == 171)
        .containsExactly(new Message(171, Nanos.SECOND, olsrd.address(), 7, 2, 7, body));
  }

  @Test
  void aMaskWithHolesIsRefusedAndCounted() {
    FakeOlsrd olsrd = join(Layout.ETX_FF);
    WireWriter hna = new WireWriter().address(address("10.0.5.0")).address(address("255.0.255.0"));
    olsrd.flood(Message.HNA, hna.address(address("10.90.0.0")).u32(0xFFFF0000L).toBytes());
    mesh.run(seconds(3));
    for (VirtualNode node : n) {
      assertThat(node.forwarding().routes(0))
          .containsKey(Scope.parse("10.90.0.0/16"))
          .doesNotContainKey(Scope.parse("10.0.0.0/8"));
      assertThat(node.counter("messages.odd")).isEqualTo(1);
      assertThat(warnings(node)).singleElement().asString().contains("the mask 255.0.255.0");
    }
  }

  @Test
  void aStopIsToldByAnEmptyTc() {
    FakeOlsrd olsrd = join(Layout.ETX_FF);
    olsrd.heard.clear();
    n.get(0).stop();
    assertThat(olsrd.heard(n.get(0).address(), Message.LQ_TC))
        .hasSize(2)
        .allMatch(tc -> Tc.decode(tc.body()).isGoodbye());
  }

  @Test
  void aLateJoinerGetsOlsrdsPrefixesAndNameFromItsNeighbor() {
    FakeOlsrd olsrd = join(Layout.ETX_FF);
    n.get(2).stop();
    olsrd.flood(Message.HNA, new Hna(List.of(Prefix.parse("10.90.0.0/16"))).encode());
    olsrd.flood(
        Message.NAMES,
        new Names(List.of(new Names.HostName(olsrd.address(), "roof\n\033[2J"))).encode());
    mesh.run(seconds(1));
    n.get(2).start();
    timeUntil(
        mesh, 0.5, () -> n.get(2).forwarding().routes(0).containsKey(Scope.parse("10.90.0.0/16")));
    assertThat(n.get(2).command(Request.of("show topology")).toText())
        .contains("(roof\\x{a}\\x{1b}[2J)");
  }

  @Test
  void aNodeRestartedWithoutItsStateIsSoonReachableBehindOlsrd() {
    FakeOlsrd olsrd = new FakeOlsrd(mesh, Layout.ETX_FF, n.get(0), n.get(1));
    n.get(0).start();
    for (int run = 0; run < 10; run++) {
      n.get(1).powerOff();
      n.get(1).forget();
      Scope prefix = Scope.parse("10.80." + run + ".0/24");
      n.get(1).reconfigure("announce = [\"" + prefix + "\"]");
      n.get(1).start();
      timeUntil(mesh, 10, () -> n.get(0).forwarding().routes(0).containsKey(prefix));
      mesh.run(seconds(3));
    }
    assertThat(n.get(0).forwarding().routes(0)).containsKey(Scope.of(Prefix.host(olsrd.address())));
  }

  @Test
  void oddAnnouncementsAndGarbageCostABoundedWarningAndNoRoute() {
    FakeOlsrd olsrd = join(Layout.ETX_FF);
    ForwardingState before = n.get(1).forwarding();
    Random random = new Random(1);
    for (int i = 0; i < 500; i++) {
      byte[] garbage = new byte[random.nextInt(100)];
      random.nextBytes(garbage);
      olsrd.sendRaw(Bytes.wrap(garbage));
      olsrd.flood(
          Message.HNA,
          new Hna(
                  Stream.of("127.0.0.0/8", "224.0.0.0/4", "169.254.1.0/24", "10.77.0.3")
                      .map(Prefix::parse)
                      .toList())
              .encode());
      olsrd.flood(Address.v4(0x7F000001 + i), Message.LQ_TC, Tc.goodbye(1).encode());
      mesh.run(seconds(0.01));
    }
    assertThat(n.get(1).forwarding()).isEqualTo(before);
    assertThat(n.get(0).counter("packets.malformed")).isEqualTo(500);
    assertThat(warnings(n.get(0))).hasSizeLessThan(20).anyMatch(text -> text.contains("malformed"));
    assertThat(warnings(n.get(1))).anyMatch(text -> text.contains("another node's router ID"));
  }

  @Test
  void pastALimitNewcomersAreRefusedAndWhatIsKnownStays() {
    n.get(0).reconfigure("limits { nodes = 10, prefixes = 5 }");
    FakeOlsrd olsrd = join(Layout.ETX_FF);
    for (int i = 0; i < 100; i++) {
      olsrd.flood(Message.HNA, new Hna(List.of(Prefix.parse("10.90." + i + ".0/24"))).encode());
      Tc tc =
          new Tc(
              1, true, List.of(new Tc.Edge(olsrd.address(), new Quality(Layout.ETX_FF, 255, 255))));
      olsrd.flood(address("10.99.0." + (i + 1)), Message.LQ_TC, tc.encode());
    }
    mesh.run(seconds(1));
    assertThat(n.get(0).forwarding().routes(0)).hasSize(3 + 5);
    assertThat(n.get(0).counter("refused.nodes")).isGreaterThanOrEqualTo(100 - 6);
    assertThat(warnings(n.get(0))).hasSize(2).allMatch(text -> text.startsWith("limits."));
  }
}
