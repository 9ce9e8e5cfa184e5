package weft.racarp;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.core.net.Address;
import weft.core.virtual.VirtualLink;
import weft.core.virtual.Walk;
import weft.racarp.wire.Message;
import weft.racarp.wire.Message.RouteRequest;

/** Weft among {@link PlainAodv} nodes, which are p, q and r. */
class MixedMeshTest {
  private static final String GATEWAY = "announce = [\"0.0.0.0/0\"]";
  private static final String WEB = "198.51.100.1";

  private final Scene scene = new Scene();

  @ParameterizedTest
  @ValueSource(ints = {0, 5, 30})
  void aNeighbourThatHasRebootedIsReachedAtOnceThoughItsNumberIsOld(int secondsAway) {
    scene.plain("pq").chain("paq").start();
    reboot("q", "p", secondsAway);
    assertThat(scene.find("q", "p")).isEqualTo("q a p");
    assertThat(scene.find("p", "q")).isEqualTo("p a q");
  }

  @Test
  void aRebootedNeighbourIsGivenTheNumberThatAFartherNodeRemembers() {
    scene.silent("q").chain("cbaq").start();
    reboot("q", "c", 5);
    scene.run(2);
    assertThat(scene.find("c", "q")).isEqualTo("c b a q");
  }

  @Test
  void aFarNodeThatHasRebootedIsReachedOnceNoNeighbourBuildsOnItsOldNumber() {
    scene.plain("pqr").chain("pabrq").start();
    reboot("q", "p", 30);
    assertThat(scene.find("q", "p")).isEqualTo("q r b a p");
    assertThat(scene.find("p", "q")).isEqualTo("p a b r q");
  }

  /** The node first raises its number, by searches that fail, and tells it to its peer. */
  private void reboot(String name, String peer, int secondsAway) {
    for (int i = 0; i < 5; i++) {
      scene.find(name, "10.77.9." + i);
    }
    assertThat(scene.find(name, peer)).endsWith(peer);
    scene.node(name).powerOff();
    scene.run(secondsAway);
    scene.node(name).start();
    scene.run(0.5);
  }

  @Test
  void aSourceHearsOfALostDefaultRouteUnderTheAddressThatItAskedFor() {
    scene.plain("p").chain("pa").chain("pb");
    VirtualLink near = scene.link("a", "g", 1, 1);
    VirtualLink far = scene.link("b", "g", 1).cut();
    scene.configure("g", GATEWAY).start();
    assertThat(scene.find("p", WEB)).isEqualTo("p a g");
    far.restore();
    scene.run(3);
    near.cut();
    scene.stream("a", WEB);
    scene.run(1);
    // It has sent nothing that could have met the lost route.
    assertThat(scene.mesh.walk(scene.node("p"), scene.address(WEB)).names()).doesNotContain("a");
    assertThat(scene.find("p", WEB)).isEqualTo("p b g");
  }

  @Test
  void aSourceHearsOfARouteThatItsRelayForgotInACrash() {
    scene.silent("p").chain("pa").chain("pb");
    VirtualLink near = scene.link("a", "g", 1);
    VirtualLink far = scene.link("b", "g", 1).cut();
    scene.configure("g", GATEWAY).start().stream("p", WEB);
    scene.run(1);
    assertThat(scene.path("p", WEB)).isEqualTo("p a g");
    far.restore();
    scene.run(5);
    near.cut();
    scene.node("a").powerOff();
    scene.node("a").forget();
    scene.node("a").start();
    scene.run(3);
    assertThat(scene.path("p", WEB)).isEqualTo("p b g");
  }

  @Test
  void aRelayThatStopsTellsItsPlainNeighbours() {
    scene.plain("p").chain("pag").configure("g", GATEWAY).start();
    assertThat(scene.find("p", WEB)).isEqualTo("p a g");
    scene.node("a").stop();
    scene.run(0.01);
    assertThat(scene.mesh.walk(scene.node("p"), scene.address(WEB)).names()).containsExactly("p");
  }

  @Test
  void aDeadRelayThatSentNoHellosIsLeftWithinTheTimeOfTwo() {
    scene.silent("pq").chain("apb").chain("aqb").start().stream("a", "b");
    scene.run(5);
    boolean viaP = scene.path("a", "b").equals("a p b");
    scene.node(viaP ? "p" : "q").powerOff();
    scene.run(2.5);
    assertThat(scene.path("a", "b")).isEqualTo(viaP ? "a q b" : "a p b");
  }

  @Test
  void aNeighbourWhoseHellosArriveButWhichHearsNothingIsGoneRound() {
    scene.plain("p").chain("abp");
    scene.link("a", "p", 1).loss(1, 0);
    scene.start().stream("a", "p");
    scene.run(2);
    scene.clear();
    scene.run(40);
    assertThat(scene.walks).hasSize(4000).allMatch(Walk::delivered);
  }

  @ParameterizedTest
  @ValueSource(ints = {1000, 2200, 2600, 2900, 3100, 3500, 7000})
  void noPacketOfASlowFlowMeetsARelayWhoseRouteHasExpired(int millis) {
    scene.plain("pq").chain("abpqc").start();
    scene.mesh.stream(scene.node("a"), scene.packet("a", "c"), Duration.ofMillis(millis));
    scene.run(19.5 * millis / 1000);
    assertThat(scene.delivered("c")).isEqualTo(20);
  }

  @Test
  void aSteadyFlowThroughPlainRelaysNeedsOneSearch() {
    scene.plain("pq").chain("apbqc").start().stream("a", "c");
    scene.run(1);
    scene.clear();
    scene.run(60);
    assertThat(scene.walks).hasSize(6000).allMatch(Walk::delivered);
    assertThat(scene.requests()).allMatch(MixedMeshTest::isProbe);
  }

  private static boolean isProbe(Scene.Sent sent) {
    return sent.datagram().peer().equals(((RouteRequest) sent.message()).destination());
  }

  @Test
  void aNeighbourKeepsItsRouteThroughAWeftNodeThatHasNothingToSend() {
    scene.plain("p").chain("pab").start();
    assertThat(scene.find("b", "p")).isEqualTo("b a p");
    scene.run(1.8);
    assertThat(scene.path("p", "b")).isEqualTo("p a b");
    scene.run(30);
    assertThat(scene.path("p", "a")).isEqualTo("p a");
  }

  @Test
  void requestsReachANodeThatHearsOnlyItsSubnetAndHasNeverSpoken() {
    scene.silent("p").chain("abpc").start();
    assertThat(scene.find("a", "c")).isEqualTo("a b p c");
  }

  @Test
  void weftNodesAloneOnASubnetSendARequestOnce() {
    scene.chain("abc");
    List.of("a", "b", "c").forEach(name -> scene.node(name).radio("ch1").prefixLength(24));
    assertThat(scene.start().find("a", "c")).isEqualTo("a b c");
    assertThat(scene.requests())
        .extracting(sent -> sent.datagram().peer())
        .containsExactly(Address.BROADCAST, Address.BROADCAST);
  }

  @Test
  void theRequestOfARebootedNodeDoesNotTurnARelayBackOnAWeftNode() {
    scene.silent("pqr").chain("ap").chain("ar");
    VirtualLink old = scene.link("p", "q", 1);
    VirtualLink other = scene.link("r", "q", 1).cut();
    scene.start();
    for (int i = 0; i < 5; i++) {
      scene.find("q", "10.77.9." + i);
    }
    scene.run(10);
    scene.stream("a", "q");
    scene.run(3);
    assertThat(scene.path("a", "q")).isEqualTo("a p q");
    old.cut();
    other.restore();
    scene.node("q").powerOff();
    scene.node("q").start();
    scene.run(0.1);
    scene.send("q", "10.77.9.9");
    scene.run(0.1);
    assertThat(scene.path("a", "q")).isNotEqualTo("LOOP");
  }

  @Test
  void aPathThroughAPlainRelayIsNotOfferedFromTheTableForItMayPassTheAsker() {
    scene.plain("pq").chain("bapq").start().stream("a", "q");
    scene.run(1);
    scene.clear();
    scene.send("b", "q");
    scene.run(0.02);
    assertThat(scene.path("b", "q")).isEqualTo("b a p q");
    assertThat(scene.requests())
        .anyMatch(sent -> sent.from().node().name().equals("a") && !isProbe(sent));
  }

  @Test
  void aRelayThatHasNotNoticedACutIsTurnedAwayFromItByTheOtherEnd() {
    scene.plain("pq").chain("qp").chain("ab");
    VirtualLink near = scene.link("p", "a", 1);
    VirtualLink far = scene.link("q", "b", 1).cut();
    scene.start().stream("q", "a");
    scene.stream("a", "b");
    scene.run(2);
    far.restore();
    assertThat(scene.path("q", "a")).isEqualTo("q p a");
    scene.run(2);
    // The relay still hears hellos, as ns-3 takes each packet that it forwards for one.
    near.loss(1, 0).only(datagram -> datagram.port() == Message.PORT && datagram.ttl() == 1);
    scene.run(3);
    assertThat(scene.path("q", "a")).isEqualTo("q b a");
  }

  @Test
  void aSlowPathIsNotTradedForItsOwnEchoThroughAPlainNode() {
    scene.plain("p").chain("bp").chain("pc").chain("cb");
    scene.link("a", "b", 1, 60);
    scene.start();
    scene.mesh.onForwarding(
        node ->
            assertThat(scene.mesh.walk(node, scene.address("a")).outcome())
                .isNotEqualTo(Walk.Outcome.LOOP));
    scene.find("a", "10.77.9.9");
    assertThat(scene.path("b", "a")).isEqualTo("b a");
  }
}
