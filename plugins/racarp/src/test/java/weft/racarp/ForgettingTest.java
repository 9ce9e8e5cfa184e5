package weft.racarp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import weft.core.time.Timer;
import weft.core.virtual.VirtualLink;

/** What is no longer used, or no longer there, does not stay. */
class ForgettingTest {
  @Test
  void nodesThatAskEachOtherForPathsKeepNoUnusedRouteAlive() {
    Scene scene = new Scene();
    scene.link("a", "d", 1, 2);
    VirtualLink shortcut = scene.link("b", "d", 1, 2);
    scene.link("a", "b", 1, 1);
    scene.link("c", "a", 1, 1);
    scene.link("c", "b", 1, 1);
    scene.link("c", "d", 1, 2);
    scene.start();
    List<Timer> flows = Stream.of("a", "b", "c").map(from -> scene.stream(from, "d")).toList();
    scene.run(2);
    shortcut.cut();
    scene.run(2);
    scene.send("d", "10.77.9.9");
    scene.run(4);
    assertThat(scene.path("b", "d")).endsWith("d");
    flows.forEach(Timer::cancel);

    scene.run(25);
    scene.clear();
    scene.run(30);

    assertThat(scene.sent).isEmpty();
    assertThat(scene.path("b", "d")).isEqualTo("CAPTURED");
  }
}
