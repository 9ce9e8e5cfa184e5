package weft.racarp;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

/** No route passes between RACARP and the other modes, also when a node changes sides. */
class ModeChangeTest {
  private final Scene scene = new Scene().chain("abd").chain("aefd");

  @Test
  void aFlowLeavesARelayThatChangesToAnotherMode() {
    scene.configure("a", "racarp.paths = 1").start().stream("a", "d");
    scene.run(3);
    assertThat(scene.path("a", "d")).isEqualTo("a b d");

    scene.configure("b", "mode = olsr").run(1);

    assertThat(scene.path("a", "d")).isEqualTo("a e f d");
  }

  @Test
  void linkStateRoutesLeaveARelayThatRestartsInRacarp() {
    scene.mesh.nodes().forEach(node -> node.reconfigure("mode = olsr"));
    assertThat(scene.start().path("a", "d")).isEqualTo("a b d");

    // It says no goodbye, so its advertisement stays in the others' databases.
    scene.node("b").suspend(Duration.ofSeconds(10));
    scene.configure("b", "").node("b").start();
    scene.run(1);

    assertThat(scene.path("a", "d")).isEqualTo("a e f d");
    assertThat(scene.path("a", "b")).isEqualTo("NO_ROUTE");
  }
}
