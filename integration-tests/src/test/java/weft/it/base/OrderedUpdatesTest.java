package weft.it.base;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.it.support.Labs;
import weft.lab.mesh.Lab;
import weft.lab.system.Wait;
import weft.lab.topology.Topology;
import weft.lab.traffic.PingStream;

class OrderedUpdatesTest {
  @RegisterExtension static final Labs LABS = new Labs();

  @Test
  void aRelayThatStopsForwardsUntilItsNeighborsHaveMoved() {
    Lab lab = LABS.start(Topology.ring(5));
    lab.awaitConnected();
    Wait.until(
        "the short way",
        Wait.PATIENCE,
        () -> lab.path("n1", "n3").size() == 3 && lab.path("n3", "n1").size() == 3);
    long held = lab.node("n1").counter("routes.held");
    PingStream pings = lab.node("n1").ping("n3").awaitReplies(20);

    lab.node("n2").stop();

    assertThat(lab.path("n1", "n3")).containsExactly("n1", "n5", "n4", "n3");
    assertThat(lab.node("n1").counter("routes.held")).isGreaterThan(held);
    assertThat(pings.awaitReplies(20).stop().lost()).isZero();
  }
}
