package weft.it.libra;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.it.support.Labs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Wait;
import weft.lab.topology.Link;
import weft.lab.topology.Topology;

/** The paper's figure 4. */
class CrowdedRelayTest {
  @RegisterExtension static final Labs LABS = new Labs();

  @Test
  void aFlowLeavesTheFasterRelayOnceOthersCrowdIt() {
    Lab lab =
        LABS.build(
            Topology.empty()
                .chain(1, "a", "b", "c", "d", "a")
                .link(Link.radio("d", "e", 1))
                .link(Link.radio("e", "f", 1))
                .config("interfaces.ch1.rate = 54 Mbit/s")
                .node("b", slower -> slower.config("interfaces.ch1.rate = 48 Mbit/s"))
                .mode("libra"));
    List.of("a", "b", "c", "d").forEach(name -> lab.node(name).launch());
    LabNode a = lab.node("a").awaitReady();
    Wait.until("a to know both ways", () -> a.run("weft", "explain", "c").stdout().contains("(b)"));
    a.awaitNextHop("c", "d");

    lab.startDaemons();
    a.awaitNextHop("c", "b");
    a.awaitReach("c");
    assertThat(lab.path("a", "c")).containsExactly("a", "b", "c");
  }
}
