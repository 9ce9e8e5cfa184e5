package weft.it.base;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.it.support.Alongside;
import weft.it.support.Labs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Wait;
import weft.lab.topology.Link;
import weft.lab.topology.Topology;

@Alongside
class LossyLinkTest {
  @RegisterExtension static final Labs LABS = new Labs();

  @Test
  void twoCleanHopsBeatADirectLinkThatLosesHalfEachWay() {
    Lab lab =
        LABS.start(
            Topology.empty().chain(1, "a", "b", "c").link(Link.radio("a", "c", 1).loss(0.5)));
    LabNode a = lab.node("a");
    // Its true ETX is 4. Until both ends have measured it, either may still try it.

    Wait.until(
        "both ends to have measured the direct link",
        Duration.ofMinutes(2),
        () ->
            etx(a, lab.node("c")) > 2.5
                && etx(lab.node("c"), a) > 2.5
                && lab.path("a", "c").equals(List.of("a", "b", "c"))
                && lab.path("c", "a").equals(List.of("c", "b", "a")));

    // The direct link would lose three pings in four.
    a.ping("c").awaitReplies(200).stop();
  }

  private static double etx(LabNode from, LabNode to) {
    return from.show("neighbors").get("neighbors").where("address", to.address()).stream()
        .mapToDouble(link -> link.get("etx").numberOr(0))
        .sum();
  }
}
