package weft.racarp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.assertj.core.util.introspection.FieldSupport;
import org.junit.jupiter.api.Test;
import weft.core.spectrum.Reading;
import weft.core.time.Timer;
import weft.core.virtual.VirtualLink;
import weft.core.virtual.VirtualNode;

/** What is no longer used, or no longer there, does not stay. */
class ForgettingTest {
  @Test
  void nodesThatAskEachOtherForPathsKeepNoUnusedRouteAlive() {
    Scene scene = new Scene();
    scene.link("a", "d", 1, 4);
    scene.link("a", "b", 1, 1);
    VirtualLink shortcut = scene.link("b", "d", 1, 1);
    scene.start();
    List<Timer> flows = Stream.of("a", "b").map(from -> scene.stream(from, "d")).toList();
    scene.run(2);
    assertThat(scene.path("a", "d")).isEqualTo("a b d");
    shortcut.cut();
    scene.run(5);
    assertThat(scene.path("b", "d")).isEqualTo("b a d");
    flows.forEach(Timer::cancel);

    scene.run(25);
    scene.clear();
    scene.run(30);

    assertThat(scene.sent).isEmpty();
    assertThat(scene.path("b", "d")).isEqualTo("CAPTURED");
  }

  @Test
  void aRelayForgetsARequestAndItsReplyWithoutWaitingForTheNext() {
    Scene scene = new Scene().chain("abc").start();
    assertThat(scene.find("a", "c")).isEqualTo("a b c");
    List<String> tables =
        List.of("routing.mode.floods.floods", "routing.mode.inbox.outbox.receivedAt");
    tables.forEach(table -> assertThat(size(scene.node("b"), table)).as(table).isPositive());

    scene.run(45);

    tables.forEach(table -> assertThat(size(scene.node("b"), table)).as(table).isZero());
  }

  @Test
  void aBarredRadioIsForgottenWithItsDevice() {
    Scene scene = new Scene().chain("ab").start();
    VirtualNode node = scene.node("a");
    node.report("ch1", new Reading.Region(true));
    scene.run(1);
    assertThat(size(node, "routing.mode.primaryUsers.barred")).isOne();

    node.radio("ch1").present(false);
    scene.run(1);

    assertThat(size(node, "routing.mode.primaryUsers.barred")).isZero();
  }

  @Test
  void theLastGraphGoesWithAChangeToRacarp() {
    Scene scene =
        new Scene().chain("ab").configure("a", "mode = ett").configure("b", "mode = ett").start();
    assertThat(size(scene.node("a"), "routing.graphs.outgoing")).isEqualTo(2);

    scene.configure("a", "").run(1);

    assertThat(size(scene.node("a"), "routing.graphs.outgoing")).isZero();
  }

  /** No command shows these tables, so they are reached by their fields. */
  private static int size(VirtualNode node, String path) {
    List<Object> found = new ArrayList<>();
    node.tell(
        router -> found.add(FieldSupport.extraction().fieldValue(path, Object.class, router)));
    return found.get(0) instanceof Map<?, ?> map
        ? map.size()
        : ((Collection<?>) found.get(0)).size();
  }
}
