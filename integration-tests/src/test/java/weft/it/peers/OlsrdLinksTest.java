package weft.it.peers;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.app.control.Json;
import weft.it.support.Alongside;
import weft.it.support.Labs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.mesh.Launcher;
import weft.lab.system.Disk;
import weft.lab.system.Job;
import weft.lab.system.Wait;
import weft.lab.topology.Daemon;
import weft.lab.topology.Link;
import weft.lab.topology.Node;
import weft.lab.topology.Topology;

/** Links to real olsrd nodes that are one-way, lossy, weighted or wired. */
@Alongside
class OlsrdLinksTest {
  @RegisterExtension static final Labs LABS = new Labs();

  private static Node olsrd(Node node) {
    return node.name().startsWith("weft") ? node : node.daemon(Daemon.OLSRD);
  }

  /** Weft hears the far node on the first link, and is heard only on the second. */
  @Test
  void aOneWayLinkDoesNotHideTheGoodOneBesideIt() {
    Topology topology =
        Topology.empty()
            .link("near", "weft", 1)
            .link(Link.radio("weft", "far", 1).forward(way -> way.loss(1)))
            .link("weft", "far", 6)
            .node("weft", node -> node.aliased(true))
            .eachNode(OlsrdLinksTest::olsrd);
    Lab lab = LABS.start(topology);
    lab.awaitConnected(Wait.PATIENCE.multipliedBy(2));
    assertThat(lab.path("near", "far")).containsExactly("near", "weft", "far");
  }

  @Test
  void theRelayWithACleanSecondHopIsChosen() {
    Topology topology = Topology.empty().node("weft", node -> node);
    for (String relay : List.of("lossy1", "lossy2", "clean")) {
      double loss = relay.equals("clean") ? 0 : 0.6;
      topology =
          topology
              .link("weft", relay, 1)
              .link(Link.radio(relay, "far", 1).forward(way -> way.loss(loss)));
    }
    Lab lab = LABS.start(topology.eachNode(OlsrdLinksTest::olsrd));
    LabNode weft = lab.node("weft");
    Wait.until(
        "weft to know of all six links and choose the clean relay",
        Wait.PATIENCE.multipliedBy(3),
        () ->
            weft.show("topology").get("links").list().size() == 12
                && relays(weft).contains(lab.node("clean").address().toString()));
  }

  private static List<String> relays(LabNode node) {
    return node.show("neighbors").get("neighbors").list().stream()
        .filter(link -> link.get("relay").flag())
        .map(link -> link.get("neighbor").text())
        .toList();
  }

  @Test
  void aLinkThatOlsrdMultipliesByATenthIsUsed() {
    Topology topology =
        Topology.empty()
            .link("weft", "dear", 1)
            .eachNode(OlsrdLinksTest::olsrd)
            .node("dear", n -> n.config("InterfaceDefaults {\nLinkQualityMult default 0.1\n}"));
    LABS.start(topology).awaitConnected(Wait.PATIENCE.multipliedBy(2));
  }

  /** The olsrd at the other end of the cable is in Mode "ether". */
  @ParameterizedTest
  @CsvSource({"mesh, 1.0", "ether, 0.1"})
  void anImportedCableCostsWhatItDidUnderOlsrd(String mode, double etx, @TempDir Path folder) {
    String file = "LinkQualityAlgorithm \"etx_ffeth\"\nInterfaceDefaults {\nMode \"%s\"\n}\n";
    Path theirs = Disk.write(folder.resolve("olsrd.conf"), file.formatted(mode));
    String weft = Launcher.path().toString();
    String imported = Job.run(weft, "import", "-i", "eth-peer", theirs.toString()).checked();
    Lab lab =
        LABS.start(
            Topology.empty()
                .link(Link.wired("weft", "peer"))
                .config(imported)
                .node("peer", node -> node.daemon(Daemon.OLSRD).config(file.formatted("ether"))));
    Wait.until(
        "both ends to advertise the cost " + etx,
        Wait.PATIENCE.multipliedBy(2),
        () -> {
          List<Json> links = lab.node("weft").show("topology").get("links").list();
          return links.size() == 2
              && links.stream().allMatch(link -> Math.abs(link.get("cost").number() - etx) < 0.01);
        });
  }
}
