package weft.racarp;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import weft.core.virtual.VirtualLink;
import weft.core.virtual.Walk;
import weft.racarp.wire.Message;

/** A neighbour keeps a path through a node that has lost or forgotten the route. */
class NestedLoopTest {
  private static final String GATEWAY = "announce = [\"0.0.0.0/0\"]";
  private static final String WEB = "198.51.100.1";
  private static final String PC = "10.80.1.7";

  private final Scene scene = new Scene();

  private void forbidLoops(String target) {
    scene.mesh.onForwarding(
        node ->
            assertThat(scene.mesh.walk(node, scene.address(target)).outcome())
                .as("from %s at %d ns", node, scene.mesh.now())
                .isNotEqualTo(Walk.Outcome.LOOP));
  }

  /** In the line g a b c, a reaches c's network through b, and b the gateway through a. */
  private VirtualLink crossingRoutes() {
    VirtualLink middle = scene.chain("ga").link("a", "b", 1);
    scene.chain("bc").configure("g", GATEWAY).configure("c", "announce = [\"10.80.1.0/24\"]");
    scene.start().stream("a", PC);
    scene.run(1);
    scene.stream("b", WEB);
    scene.run(1);
    assertThat(scene.path("a", PC)).isEqualTo("a b c");
    assertThat(scene.path("b", WEB)).isEqualTo("b a g");
    forbidLoops(PC);
    return middle;
  }

  @Test
  void aLostNetworkIsHeldForAsLongAsANeighbourMissesEveryError() {
    VirtualLink middle = crossingRoutes();
    middle.only(datagram -> datagram.port() != Message.PORT);
    scene.configure("c", "").run(60);
    middle.only(datagram -> true);
    scene.run(20);
    assertThat(scene.path("b", PC)).isEqualTo("b a g");
  }

  @Test
  void aLostNetworkIsHeldWhileANeighbourRestarts() {
    crossingRoutes();
    scene.node("a").suspend(Duration.ofSeconds(30));
    scene.configure("c", "").run(25);
    scene.node("a").start();
    scene.run(25);
    assertThat(scene.path("b", PC)).isEqualTo("b a g");
  }

  @Test
  void aCrashedRelayHoldsTheNodesInsideAnotherNodesNetwork() {
    scene.chain("wabc").configure("w", "announce = [\"10.77.0.0/24\"]").start();
    assertThat(scene.find("c", "a")).isEqualTo("c b a");
    assertThat(scene.path("a", "c")).isEqualTo("a b c");
    scene.node("b").powerOff();
    scene.node("b").start();
    scene.run(1.5);
    forbidLoops("c");
    assertThat(scene.find("b", "10.77.0.99")).endsWith("a w");
    assertThat(scene.find("b", "c")).isEqualTo("b c");
  }

  /** The gateway h lags behind g, so that its fresh number is one that b has already offered. */
  @Test
  void aCrashedRelayTakesNoNumberThatItsLastRunOffered() {
    scene.chain("gbah").configure("g", GATEWAY).start();
    scene.node("g").stop();
    scene.start();
    assertThat(scene.find("a", WEB)).isEqualTo("a b g");
    long offered = sequence("b");
    scene.node("g").powerOff();
    scene.node("b").powerOff();
    scene.node("a").powerOff();
    scene.configure("h", GATEWAY);
    scene.node("a").forget();
    scene.node("a").start();
    scene.node("b").start();
    scene.run(3);
    assertThat(scene.find("b", WEB)).isEqualTo("b a h");
    assertThat(sequence("b")).isGreaterThan(offered);
  }

  private long sequence(String node) {
    return (Long) scene.explain(node, WEB).table("paths").get(0).get("sequence");
  }
}
