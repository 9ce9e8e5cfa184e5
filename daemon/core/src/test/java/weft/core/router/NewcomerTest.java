package weft.core.router;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import weft.core.time.Nanos;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;

class NewcomerTest {
  @Test
  void aRestlessMeshDoesNotKeepANewcomerWaitingForItsNeighboursShareOfFloods() {
    VirtualMesh mesh = new VirtualMesh(1);
    List<VirtualNode> tree = new ArrayList<>(List.of(mesh.node("root", "")));
    for (int n = 1; n < 100; n++) {
      tree.add(mesh.node("n" + n, ""));
      mesh.link(tree.get((n - 1) / 3), tree.get(n));
    }
    mesh.start().run(Duration.ofSeconds(2));
    // Five changes a second are over the budget for new links, so a node's share is one in 25 s.
    for (int change = 0; change < 200; change++) {
      VirtualNode node = tree.get(50 + change % 50);
      String prefix = "announce = [\"10.80." + change + ".0/24\"]";
      mesh.scheduler()
          .timer(() -> node.reconfigure(prefix))
          .after(change * 200 * Nanos.MILLISECOND);
    }
    mesh.run(Duration.ofSeconds(10));
    for (int n = 0; n < 5; n++) {
      VirtualNode newcomer = mesh.node("new" + n, "");
      mesh.link(tree.get(0), newcomer);
      mesh.start();
      assertThat(
              mesh.runUntil(
                  () -> mesh.walk(tree.get(99), newcomer.address()).delivered(),
                  Duration.ofSeconds(8)))
          .as(newcomer.name())
          .isTrue();
    }
  }
}
