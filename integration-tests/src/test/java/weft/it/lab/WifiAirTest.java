package weft.it.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import weft.app.control.Json;
import weft.it.support.Alongside;
import weft.it.support.Figures;
import weft.it.support.Labs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.mesh.LabOptions;
import weft.lab.system.Disk;
import weft.lab.system.Wait;
import weft.lab.topology.TopologyFile;

/** Real daemons on ns-3's 802.11, which hands them what a driver would. */
@Alongside
class WifiAirTest {
  @RegisterExtension static final Labs LABS = new Labs();

  private static final String MESH =
      """
      mode = ett
      links = [
        { between = [a, b, c], channel = 36, snr = 30 dB }
        { between = [a, c], channel = 149, snr = 30 dB }
      ]
      channels { 36 { foreign = 40%, near = [c] } }
      nodes.a.config { interfaces.ch36.cost-factor = 20 }
      """;

  @Test
  void aMeshSeesForeignTrafficAndStationRatesAndRoutesAroundACut(@TempDir Path folder) {
    Path file = Disk.write(folder.resolve("mesh.conf"), MESH);
    Lab lab = LABS.start(TopologyFile.read(file), LabOptions.DEFAULT.driverReadings());
    LabNode a = lab.node("a");
    lab.awaitConnected();
    Wait.until(
        "only c to hear the foreign station",
        () -> Math.abs(busy(lab.node("c")) - 0.4) < 0.1 && Math.abs(busy(a)) < 0.1);

    a.ping("c");
    Wait.until("a's own radio to report a rate for c", () -> reportsRate(a, "ch149"));
    a.awaitNextHop("c", "c");
    lab.link("a", "c").cut();
    Wait.until("the way through b", () -> lab.path("a", "c").equals(List.of("a", "b", "c")));
    a.awaitReach("c");

    lab.link("a", "b").change(link -> link.snr(-10));
    assertThat(a.reaches("c")).isFalse();
    Figures.note("the air's worst lag", lab.wifi().worstLag());
  }

  /** A radio without a reading gives -1. */
  private static double busy(LabNode node) {
    Json radio = node.show("spectrum").get("radios").where("interface", "ch36").get(0);
    return radio.get("busy").numberOr(-1);
  }

  private static boolean reportsRate(LabNode node, String radio) {
    return node.show("neighbors").get("neighbors").where("interface", radio).stream()
        .anyMatch(link -> link.get("rateSource").textOr("").equals("report"));
  }
}
