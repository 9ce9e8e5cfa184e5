package weft.racarp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.Target;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.racarp.wire.Message;

/** The node p runs no Weft. Its messages are written by hand from RFC 3561, section 5. */
class PlainPeerTest {
  private final Scene scene = new Scene().chain("pab");

  PlainPeerTest() {
    scene.node("a").start();
    scene.node("b").start();
    scene.run(3);
  }

  private void say(int ttl, String hex) {
    Bytes payload = Bytes.wrap(HexFormat.of().parseHex(hex.replace(" ", "")));
    scene
        .node("a")
        .radio("ch1")
        .deliver(
            scene.address("p"), new Datagram("ch1", Address.BROADCAST, Message.PORT, ttl, payload));
    scene.run(0.02);
  }

  private List<String> heard() {
    return scene.sent.stream()
        .filter(one -> one.datagram().peer().equals(scene.address("p")))
        .map(one -> one.datagram().payload().toString())
        .toList();
  }

  @Test
  void aPlainRequestGetsAPlainReplyWithTheSequenceNumberItAskedFor() {
    say(1, "01 00 00 00 00000001 0a4d0002 00000070 0a4d0001 00000005");
    assertThat(heard())
        .containsExactly("02000000" + "0a4d0002" + "00000070" + "0a4d0001" + "00002710");
    assertThat(scene.path("a", "p")).isEqualTo("a p");
  }

  @Test
  void aPlainRequestIsRelayedAsFarAsItsTtlAllows() {
    say(1, "01 08 00 00 00000001 0a4d0003 00000000 0a4d0001 00000005");
    assertThat(heard()).isEmpty();
    say(2, "01 08 00 00 00000002 0a4d0003 00000000 0a4d0001 00000006");
    assertThat(heard()).singleElement().asString().hasSize(40).startsWith("020000010a4d0003");
    assertThat(scene.path("b", "p")).isEqualTo("b a p");
  }

  @Test
  void aPlainReplyIsAcknowledgedAndPassedOnAndAPlainErrorEndsItsRoute() {
    scene.send("b", "10.77.3.9");
    scene.run(0.01);
    say(1, "02 40 18 02 0a4d0300 00000009 0a4d0003 00001770");
    assertThat(heard()).containsExactly("0400");
    assertThat(scene.mesh.walk(scene.node("b"), scene.address("10.77.3.200")).names())
        .containsExactly("b", "a", "p");
    say(1, "03 00 00 01 0a4d0309 00000009");
    assertThat(scene.mesh.walk(scene.node("b"), scene.address("10.77.3.200")).names())
        .containsExactly("b");
  }

  @Test
  void aPlainNodeWhoseHellosStopIsLost() {
    say(1, "02 00 00 00 0a4d0001 00000001 0a4d0001 000007d0");
    scene.run(1.5);
    assertThat(scene.path("a", "p")).isEqualTo("a p");
    scene.run(1);
    assertThat(scene.path("a", "p")).isEqualTo("CAPTURED");
  }

  @Test
  void aRequestStandsInForAHello() {
    say(1, "02 00 00 00 0a4d0001 00000001 0a4d0001 000007d0");
    scene.run(1.5);
    say(1, "01 08 00 00 00000001 0a4d0909 00000000 0a4d0001 00000002");
    scene.run(1.5);
    assertThat(scene.path("a", "p")).isEqualTo("a p");
    scene.run(1);
    assertThat(scene.path("a", "p")).isEqualTo("CAPTURED");
  }

  @Test
  void aHostRouteThatOnlyEchoesThisNodesAnswerForADefaultRouteIsRefused() {
    scene.configure("b", "announce = [\"0.0.0.0/0\"]");
    say(5, "01 08 00 00 00000001 c6336401 00000000 0a4d0001 00000005");
    String number = heard().get(0).substring(16, 24);
    say(1, "02 00 00 03 c6336401" + number + "0a4d0002 00001770");
    assertThat(scene.path("a", "198.51.100.1")).isEqualTo("a b");
  }

  @Test
  void aMalformedMessageIsCountedAndChangesNothing() {
    say(1, "01 00 00 00 00000001 0a4d0002");
    assertThat(scene.node("a").counter("packets.malformed")).isEqualTo(1);
    assertThat(scene.sent).isEmpty();
  }

  @Test
  void noRouteIsBuiltToAnAddressThatIsNeverRouted() {
    say(1, "01 00 00 00 00000001 0a4d0002 00000000 7f000001 00000005");
    say(1, "02 00 04 00 e0000001 00000009 0a4d0002 00001770");
    assertThat(scene.node("a").forwarding().routes(ForwardingState.BASE).values())
        .containsOnly(Target.Local.CAPTURE);
  }
}
