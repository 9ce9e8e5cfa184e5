package weft.it.base;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.it.support.Alongside;
import weft.it.support.Labs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.topology.Topology;

/** A hub and three spokes on one interface each, over which no broadcast passes. */
@Alongside
class PeersTest {
  @RegisterExtension static final Labs LABS = new Labs();

  @Test
  void theHubJoinsThoseThatItListsAndFollowsAReload() {
    Lab lab =
        LABS.build(Topology.empty().link("hub", "a", 1).link("hub", "b", 1).link("hub", "c", 1));
    for (LabNode node : lab.nodes()) {
      node.sh(
          """
          nft add table ip tunnel
          nft add chain ip tunnel in '{ type filter hook input priority 0; }'
          nft add rule ip tunnel in ip daddr 255.255.255.255 drop
          """);
      node.configure("interfaces.ch1.peers = [10.77.0.1]");
    }
    LabNode hub = lab.node("hub").configure("interfaces.ch1.peers = [10.77.0.2, 10.77.0.3]");
    lab.startDaemons();

    lab.node("b").awaitReach("a");
    assertThat(lab.node("c").route("hub")).isEmpty();

    hub.configure("interfaces.ch1.peers = [10.77.0.3, 10.77.0.4]").run("weft", "reload").checked();
    lab.node("b").awaitReach("c");
    lab.node("b").awaitNextHop("a", "");
  }
}
