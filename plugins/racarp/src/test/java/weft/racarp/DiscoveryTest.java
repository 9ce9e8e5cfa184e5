package weft.racarp;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import weft.core.net.Address;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.core.virtual.Walk;
import weft.racarp.wire.Message;
import weft.racarp.wire.Message.RouteReply;
import weft.racarp.wire.Message.RouteRequest;

class DiscoveryTest {
  @Test
  void theFirstPacketWaitsForItsRouteAndTheAnswerNeedsNoSearch() {
    Scene scene = new Scene().chain("abcde").start();
    scene.send("a", "e");
    scene.run(0.01);
    assertThat(scene.delivered("e")).isEqualTo(1);
    assertThat(scene.path("e", "a")).isEqualTo("e d c b a");
    assertThat(scene.requests()).as("one from each node but the destination").hasSize(4);
  }

  @Test
  void nodesThatHaveJustStartedFindRoutesAsFast() {
    Scene scene = new Scene().chain("abcde");
    scene.mesh.start().run(Duration.ofSeconds(3));
    scene.send("a", "e");
    scene.run(0.01);
    assertThat(scene.delivered("e")).isEqualTo(1);
  }

  @Test
  void anIdleMeshSendsNoAodv() {
    Scene scene = new Scene().chain("abc").start();
    assertThat(scene.sent).isEmpty();
    scene.find("a", "c");
    scene.run(12);
    scene.clear();
    scene.run(120);
    assertThat(scene.sent).isEmpty();
  }

  @Test
  void ringsWidenAndRetriesBackOffUntilTheSourceIsToldUnreachable() {
    Scene scene = new Scene().chain("ab").start();
    long start = scene.mesh.now();
    scene.send("a", "10.77.9.9");
    scene.run(2.7);
    assertThat(scene.unreachables("a")).isZero();
    scene.run(0.1);
    assertThat(scene.unreachables("a")).isEqualTo(1);
    // RING_TRAVERSAL_TIME = 2 × 5 ms × (TTL + 2), doubled for each retry.
    assertThat(scene.requests().stream().filter(one -> one.from().node().name().equals("a")))
        .extracting(one -> one.datagram().ttl() + " at " + (one.at() - start) / Nanos.MILLISECOND)
        .containsExactly("4 at 0", "8 at 60", "35 at 160", "35 at 530", "35 at 1270");
  }

  @Test
  void aDestinationBeyondTheFirstRingsIsFound() {
    Scene scene = new Scene().chain("abcdefghijkl").start();
    assertThat(scene.find("a", "l")).isEqualTo("a b c d e f g h i j k l");
    assertThat(scene.delivered("l")).isEqualTo(1);
  }

  @Test
  void aRouteInUseNeverExpiresAndAnUnusedOneDoes() {
    Scene scene = new Scene().chain("abcd").start();
    Timer stream =
        scene.mesh.stream(scene.node("a"), scene.packet("a", "d"), Duration.ofSeconds(4));
    scene.run(1);
    scene.clear();
    scene.run(120);
    assertThat(scene.walks).hasSize(30).allMatch(Walk::delivered);
    assertThat(scene.requests()).isEmpty();
    stream.cancel();
    scene.run(11.5);
    for (String name : List.of("a", "b", "c")) {
      assertThat(scene.mesh.walk(scene.node(name), scene.address("d")).names())
          .containsExactly(name);
    }
    assertThat(scene.find("a", "d")).isEqualTo("a b c d");
  }

  @Test
  void aRelayAnswersFromItsTableAndTellsTheDestination() {
    Scene scene = new Scene().chain("abcd").chain("xb").start();
    scene.stream("a", "d");
    scene.run(1);
    scene.clear();
    assertThat(scene.find("x", "d")).isEqualTo("x b c d");
    assertThat(scene.requests()).hasSize(1);
    assertThat(scene.path("d", "x")).isEqualTo("d c b x");
  }

  @Test
  void aLostReplyIsRepeatedWithoutANewRequest() {
    Scene scene = new Scene();
    int[] replies = {0};
    scene
        .link("a", "b", 1)
        .only(
            datagram ->
                datagram.port() != Message.PORT
                    || datagram.payload().at(0) != 2
                    || ++replies[0] > 1);
    assertThat(scene.start().find("a", "b")).isEqualTo("a b");
    assertThat(scene.requests()).hasSize(1);
    assertThat(scene.sent(RouteReply.class, false)).hasSize(2);
  }

  @Test
  void everyAddressOfANodeIsFound() {
    Scene scene = new Scene().chain("ab");
    scene.link("b", "c", 6);
    scene.node("c").radio("ch11", "").address(Address.parse("10.77.5.5"));
    assertThat(scene.start().find("a", "10.77.5.5")).isEqualTo("a b c");
  }

  @Test
  void aNodeThatLostItsStateIsHeardAgain() {
    Scene scene = new Scene().chain("abcd").start();
    for (int i = 0; i < 3; i++) {
      scene.find("a", "d");
      scene.run(12);
    }
    scene.node("a").powerOff();
    scene.node("a").forget();
    scene.run(1);
    scene.node("a").start();
    scene.run(3);
    assertThat(scene.find("a", "d")).isEqualTo("a b c d");
    assertThat(scene.path("d", "a")).isEqualTo("d c b a");
  }

  @Test
  void sequenceNumbersRiseAcrossACrashAndAreSeldomWritten() {
    Scene scene = new Scene().chain("ab").start();
    int saves = scene.node("a").saves();
    for (int i = 0; i < 20; i++) {
      scene.find("a", "10.77.9." + i);
    }
    assertThat(scene.node("a").saves()).isEqualTo(saves);
    scene.run(3);
    scene.node("a").powerOff();
    scene.node("a").start();
    scene.run(3);
    scene.find("a", "b");
    assertThat(
            scene.requests().stream()
                .filter(one -> one.from().node().name().equals("a"))
                .map(one -> ((RouteRequest) one.message()).originatorSequence())
                .toList())
        .hasSizeGreaterThan(80)
        .isSorted()
        .doesNotHaveDuplicates();
  }
}
