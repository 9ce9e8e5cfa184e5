package weft.it.base;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.it.support.Alongside;
import weft.it.support.Labs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Wait;
import weft.lab.topology.Daemon;
import weft.lab.topology.Topology;

/** Lines in which Weft and a real olsrd with its default timers take turns, one for each layout. */
@Alongside
class OlsrdTest {
  @RegisterExtension static final Labs LABS = new Labs();

  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private static Map<String, Lab> labs;

  @BeforeAll
  static void startBothLines() {
    labs = Map.of("etx_ff", LABS.start(line("etx_ff")), "etx_ffeth", LABS.start(line("etx_ffeth")));
  }

  private static Topology line(String algorithm) {
    String setting = "LinkQualityAlgorithm \"" + algorithm + "\"";
    return Topology.empty()
        .chain(1, "weft1", "olsrd1", "weft2")
        .chain(6, "weft2", "olsrd2")
        .chain(36, "olsrd2", "weft3")
        .node("weft1", n -> n.announce("10.80.1.0/24", "fd00:1::/64").host("pc1", "10.80.1.2/24"))
        .node("weft2", n -> n.aliased(true))
        .node("olsrd1", n -> n.daemon(Daemon.OLSRD).config(setting))
        .node(
            "olsrd2",
            n ->
                n.daemon(Daemon.OLSRD)
                    .config(setting)
                    .announce("10.80.4.0/24")
                    .host("pc4", "10.80.4.2/24"))
        .node(
            "weft3",
            n -> n.announce("0.0.0.0/0").host("internet", "192.0.2.2/24").config("mode = ett"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"etx_ff", "etx_ffeth"})
  void allPairsPrefixesAndAliasesAreReachable(String algorithm) {
    Lab lab = labs.get(algorithm);
    lab.awaitConnected(PATIENCE);
    for (LabNode node : lab.nodes()) {
      Stream.of("pc1", "pc4", "internet", "10.77.1.3", "10.77.1.4").forEach(node::awaitReach);
    }
    assertThat(lab.node("weft1").show("status").get("lqLayout").text()).isEqualTo(algorithm);
  }

  /** A mode and a name travel in no message that olsrd understands. */
  @Test
  void olsrdRelaysTheExtensionMessages() {
    LabNode far = labs.get("etx_ff").node("weft1");
    Wait.until(
        "weft3's mode to cross two olsrd nodes",
        PATIENCE,
        () -> !far.show("topology").get("nodes").where("mode", "ett").isEmpty());
  }
}
