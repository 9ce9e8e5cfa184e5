package weft.samer;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import weft.core.net.Address;
import weft.core.spectrum.Reading;
import weft.core.virtual.DataPacket;
import weft.core.virtual.VirtualNode;

class SamerModeTest {
  @Test
  void newFlowsLeaveABusyChannelWithin300MsEvenIfNoFloodGetsThrough() {
    Scene scene = Scene.diamond().start();
    DataPacket running = scene.stream("s", "d", 1);
    scene.runMillis(1030);
    assertThat(scene.newFlows("s", "d")).isEqualTo("s a d");
    List.of(36, 44).forEach(channel -> scene.link(channel).only(packet -> packet.port() != 698));

    scene.busy("s", 36, 0.9);
    scene.runMillis(100);

    assertThat(scene.newFlows("s", "d")).isEqualTo("s b d");
    assertThat(scene.way("s", running)).isEqualTo("s a d");
  }

  @Test
  void newFlowsStepSidewaysWithin300Ms() {
    Scene scene = Scene.figure2().start();

    scene.busy("s", 36, 0.9);
    scene.runMillis(300);

    assertThat(scene.newFlows("s", "d")).isEqualTo("s z x d");
  }

  @Test
  void aBusyChannelFartherOnIsAvoidedAndTakenAgainOnceFree() {
    Scene scene = Scene.diamond().start();

    scene.busy("d", 40, 0.9);
    scene.runMillis(500);
    assertThat(scene.newFlows("s", "d")).isEqualTo("s b d");

    scene.busy("d", 40, 0);
    scene.runMillis(15_000);
    assertThat(scene.newFlows("s", "d")).isEqualTo("s a d");
  }

  @Test
  void aRunningFlowLeavesAChannelThatStrangersKeepFull() {
    Scene scene = Scene.diamond().start();
    DataPacket running = scene.stream("s", "d", 1);

    scene.busy("s", 36, 0.95);
    scene.runMillis(5000);

    assertThat(scene.way("s", running)).isEqualTo("s b d");
  }

  @ParameterizedTest
  @ValueSource(strings = {"s", "a"})
  void allFlowsLeaveWhenAPrimaryUserAppearsAtEitherEnd(String end) {
    Scene scene = Scene.diamond().start();
    DataPacket running = scene.stream("s", "d", 1);
    scene.runMillis(1000);

    scene.node(end).report("ch36", new Reading.Primary(true));
    scene.runMillis(300);

    assertThat(scene.way("s", running)).isEqualTo("s b d");
  }

  @ParameterizedTest(name = "with a sensor: {0}")
  @ValueSource(booleans = {true, false})
  void figure2KeepsEachFlowOnItsOwnPath(boolean sensed) {
    Scene scene = Scene.figure2().start();
    DataPacket first = scene.stream("s", "d", 8);
    if (sensed) {
      List.of("s", "w").forEach(node -> scene.busy(node, 36, 1));
      List.of("w", "d").forEach(node -> scene.busy(node, 40, 0.8));
    }
    Set<String> ways = new HashSet<>();
    scene.mesh.onWalk(walk -> ways.add(walk.packet().sourcePort() + " " + walk.names()));
    scene.runMillis(15_000);

    DataPacket second = scene.stream("s", "d", 6);
    if (sensed) {
      List.of("s", "z").forEach(node -> scene.busy(node, 44, 1));
      List.of("z", "x").forEach(node -> scene.busy(node, 48, 1));
      List.of("x", "d").forEach(node -> scene.busy(node, 52, 1));
    }
    scene.runMillis(25_000);

    assertThat(ways)
        .containsExactlyInAnyOrder(
            first.sourcePort() + " [s, w, d]", second.sourcePort() + " [s, z, x, d]");
  }

  @ParameterizedTest(name = "channel {0}")
  @ValueSource(ints = {36, 40})
  void aSilentCutHealsInHalfASecond(int channel) {
    Scene scene = Scene.figure2().start();
    DataPacket running = scene.stream("s", "d", 1);
    scene.runMillis(2000);

    scene.link(channel).cut();
    scene.runMillis(500);

    assertThat(scene.way("s", running)).isEqualTo("s z x d");
    assertThat(scene.newFlows("d", "s")).isEqualTo("d x z s");
  }

  @ParameterizedTest
  @ValueSource(strings = {"10.80.0.0/24", "fd00:80::/64"})
  void aPrefixOfTwoGatewaysGoesToTheOneWithMoreSpectrum(String prefix) {
    String announce = "announce = [\"" + prefix + "\"]";
    Scene scene = Scene.diamond().configure("a", announce).configure("b", announce).start();
    Address inside = Address.parse(prefix.replaceAll("0?/.*", "9"));
    assertThat(scene.newFlows("s", inside)).isEqualTo("s a");

    scene.busy("s", 36, 0.9);
    scene.runMillis(100);

    assertThat(scene.newFlows("s", inside)).isEqualTo("s b");
  }

  @ParameterizedTest
  @CsvSource({"off, s a", "on, s b"})
  void ownLoadMovesADefaultRouteToAnotherGatewayOnlyIfAllowed(String spread, String way) {
    Scene scene = Scene.diamond().configure("s", "samer.spread-gateways = " + spread);
    List.of("a", "b").forEach(node -> scene.configure(node, "announce = [\"0.0.0.0/0\"]"));
    scene.start().stream("s", "a", 20);
    scene.runMillis(4000);

    assertThat(scene.newFlows("s", Address.parse("192.0.2.1"))).isEqualTo(way);
  }

  @Test
  void aBlockWeightMakesAChannelWorthLess() {
    String weight = "samer.block-weights = [{ channel = 36, weight = 0.4 }]";

    assertThat(Scene.diamond().configure("s", weight).start().newFlows("s", "d"))
        .isEqualTo("s b d");
  }

  @Test
  void aGridUnderShiftingLoadDeliversEverythingAndThenFallsSilent() {
    SplittableRandom random = new SplittableRandom(6);
    Scene scene = new Scene(6);
    List<int[]> radios = new ArrayList<>();
    for (int n = 0; n < 16; n++) {
      for (int other : n % 4 == 3 ? List.of(n + 4) : List.of(n + 1, n + 4, n + 5)) {
        if (other < 16) {
          int channel = 32 + 4 * radios.size();
          scene.link("n" + n, "n" + other, channel, 6 * random.nextInt(1, 5));
          radios.add(new int[] {n, channel});
        }
      }
    }
    scene.start();
    for (int flow = 0; flow < 8; flow++) {
      scene.stream("n" + flow, "n" + (15 - flow), flow % 4 == 0 ? 3 : 0.2);
    }
    List<String> failures = new ArrayList<>();
    for (int round = 0; round < 16; round++) {
      int[] radio = radios.get(random.nextInt(radios.size()));
      scene.busy("n" + radio[0], radio[1], random.nextDouble());
      scene.runMillis(1550);
      for (VirtualNode from : scene.mesh.nodes()) {
        for (VirtualNode to : scene.mesh.nodes()) {
          if (!scene.mesh.walk(from, scene.newFlow(from.name(), to.address())).delivered()) {
            failures.add(round + ": " + from + " to " + to);
          }
        }
      }
    }
    assertThat(failures).isEmpty();

    scene.mesh.run(Duration.ofSeconds(45));
    long settled = activity(scene);
    scene.mesh.run(Duration.ofSeconds(10));
    assertThat(activity(scene)).isPositive().isEqualTo(settled);
  }

  private static long activity(Scene scene) {
    return scene.mesh.nodes().stream()
        .mapToLong(
            node -> node.counter("samer.advertisements.sent") + node.counter("routes.changes"))
        .sum();
  }
}
