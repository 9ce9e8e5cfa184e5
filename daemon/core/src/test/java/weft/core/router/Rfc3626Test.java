package weft.core.router;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.core.router.Meshes.seconds;
import static weft.core.router.Meshes.timeUntil;
import static weft.core.router.Meshes.warnings;

import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Prefix;
import weft.core.report.Request;
import weft.core.time.Nanos;
import weft.core.virtual.VirtualLink;
import weft.core.wire.Hello;
import weft.core.wire.Hna;
import weft.core.wire.Layout;
import weft.core.wire.Message;
import weft.core.wire.Quality;
import weft.core.wire.Tc;

/** Beside nodes that speak OLSR as RFC 3626 has it, without link quality. */
class Rfc3626Test {
  private static final Prefix LAN = Prefix.parse("10.80.1.0/24");

  private static MixedMesh line(String kinds) {
    return new MixedMesh(1, kinds, Layout.RFC3626).line();
  }

  private static Object layout(MixedMesh m, int node) {
    return m.node(node).command(Request.of("show status")).facts().get("lqLayout");
  }

  /** The bytes follow the figures in sections 6.1 and 9.1. */
  @Test
  void theBodiesAreThoseOfTheRfc() {
    Address neighbor = Address.parse("10.77.0.2");
    Quality any = new Quality(Layout.RFC3626, 255, 255);
    Hello.Entry relay = new Hello.Entry(neighbor, Hello.LinkState.SYMMETRIC, Hello.Role.RELAY, any);
    Hello hello = new Hello(2 * Nanos.SECOND, 3, List.of(relay), true);
    Bytes helloBytes = Bytes.wrap(HexFormat.of().parseHex("000005030a0000080a4d0002"));
    assertThat(hello.encodeRfc()).isEqualTo(helloBytes);
    assertThat(Hello.decodeRfc(helloBytes)).isEqualTo(hello);
    Tc tc = new Tc(7, true, List.of(new Tc.Edge(neighbor, any)));
    Bytes tcBytes = Bytes.wrap(HexFormat.of().parseHex("000700000a4d0002"));
    assertThat(tc.encodeRfc()).isEqualTo(tcBytes);
    assertThat(Tc.decodeRfc(tcBytes)).isEqualTo(tc);
  }

  @ParameterizedTest
  @ValueSource(strings = {"WOWOW", "OWOWO", "WWWWO", "OOOWW", "WWOOWW"})
  void aLineDetectsItAndRoutesEveryPairAndPrefix(String kinds) {
    MixedMesh m = line(kinds);
    int weft = kinds.indexOf('W');
    int plain = kinds.lastIndexOf('O');
    Prefix other = Prefix.parse("10.80.2.0/24");
    m.node(weft).reconfigure("announce = [\"" + LAN + "\"]");
    m.olsrd(plain).networks.add(other);
    m.start(40);
    assertThat(m.secondsOf(() -> !m.connected(), 120)).isZero();
    for (int node = 0; node < m.size(); node++) {
      assertThat(m.reaches(node, LAN, weft) && m.reaches(node, other, plain)).isTrue();
      assertThat(warnings(m.node(node))).isEmpty();
    }
  }

  @Test
  void onceSetNothingButTheRfcsTypesReachTheOlsrPort() {
    MixedMesh m = line("OWW");
    m.node(1).reconfigure("olsr.lq-layout = rfc3626, name = one");
    m.node(2).reconfigure("olsr.lq-layout = rfc3626, name = two, announce = [\"" + LAN + "\"]");
    m.start(30);
    m.node(2).suspend(seconds(10));
    m.node(2).start();
    m.mesh.run(seconds(20));
    m.node(2).stop();
    m.mesh.run(seconds(5));
    assertThat(m.olsrd(0).heard.stream().map(Message::type).distinct())
        .containsExactlyInAnyOrder(Message.HELLO, Message.TC, Message.HNA);
  }

  @Test
  void pathsAreCountedInHopsUntilTheLastPlainNodeHasGone() {
    MixedMesh m = line("OWWW");
    m.mesh.link(m.node(1), m.node(3)).loss(0.45);
    m.start(60);
    assertThat(m.path(3, m.host(0))).containsExactly(3, 1, 0);
    m.olsrd(0).kill();
    m.mesh.run(seconds(60));
    assertThat(List.of(layout(m, 1), layout(m, 2), layout(m, 3))).containsOnly("etx_ff");
    assertThat(m.path(3, m.host(1))).containsExactly(3, 2, 1);
  }

  @Test
  void aLinkBetweenWeftNodesStillHealsFast() {
    MixedMesh m = line("OWWW");
    VirtualLink direct = m.mesh.link(m.node(1), m.node(3));
    m.start(60);
    Meshes.ping(m.mesh, m.node(3), m.node(1));
    m.mesh.run(seconds(5));
    direct.cut();
    timeUntil(m.mesh, 1, () -> m.path(3, m.host(1)).equals(List.of(3, 2, 1)));
  }

  @Test
  void anEmptyTcLeavesItsOriginatorsNetworks() {
    MixedMesh m = line("OW").start(20);
    m.olsrd(0).flood(Message.HNA, new Hna(List.of(LAN)).encode());
    m.olsrd(0).flood(Message.TC, Tc.goodbye(9).encodeRfc());
    m.mesh.run(seconds(1));
    assertThat(m.reaches(1, LAN, 0)).isTrue();
  }

  @Test
  void aLaterPlainNodeTakesNoMeshFromOlsrdAndIsNamed() {
    MixedMesh m = new MixedMesh(1, "OWW", Layout.ETX_FF).line().start(30);
    new FakeOlsrd(m.mesh, Layout.RFC3626, m.node(2));
    assertThat(m.secondsOf(() -> !m.reaches(0, m.host(2), 2), 60)).isZero();
    assertThat(warnings(m.node(2))).anyMatch(text -> text.contains("LinkQualityLevel"));
  }
}
