package weft.lab.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import weft.core.settings.SettingsException;
import weft.lab.sim.scenario.Layout;
import weft.lab.sim.scenario.Scenario;
import weft.lab.sim.scenario.ScenarioFile;
import weft.lab.topology.Link;
import weft.lab.topology.Node;

class ScenarioFileTest {
  private static final String FIELD = "field { width = 500, height = 500, nodes = 10 }";
  private static final String LINE = "shape = \"line:3\"";

  @TempDir Path folder;

  private Scenario load(String name, byte[] content) throws IOException {
    return new ScenarioFile(Sims.CATALOG)
        .load(Files.write(folder.resolve(name), content).toString())
        .get(0);
  }

  private Scenario load(String text) throws IOException {
    return load("s.conf", text.getBytes(StandardCharsets.UTF_8));
  }

  static Stream<Arguments> fieldMistakes() {
    return Stream.of(
        Arguments.of(FIELD, "flow = []", "s.conf:2: flow: unknown key; did you mean \"flows\"?"),
        Arguments.of(
            FIELD, "field.nodes = 1000000", "s.conf:2: field.nodes: 1000000 is out of range"),
        Arguments.of(
            FIELD,
            "field.width = 3 furlongs",
            "s.conf:2: field.width: \"3 furlongs\" is not a length"),
        Arguments.of(FIELD, "field.radios = 2", "s.conf:2: field.radios: 2 is out of range"),
        Arguments.of(
            FIELD,
            "field.places.n2 { x = 0, y = 0 }",
            "field.places: n1 to n10 are the scattered nodes"),
        Arguments.of(FIELD, "field.places.\"<b>\" { x = 0, y = 0 }", "\"<b>\" cannot be a name"),
        Arguments.of(FIELD, LINE, "s.conf:2: shape: the field gives the mesh already"),
        Arguments.of(
            FIELD,
            "radio.sense-range = 100 m",
            "s.conf:2: radio.sense-range: a radio senses at least"),
        Arguments.of(
            FIELD,
            "primary-users = [{ range = 9, on = 1 s, off = 1 s, channel = 44 }]",
            "s.conf:2: primary-users.channel: no radio is on"),
        Arguments.of(FIELD, "gateways = 10", "s.conf:2: gateways: 10 is out of range"));
  }

  static Stream<Arguments> otherMistakes() {
    return Stream.of(
        Arguments.of(
            LINE, "flows = [{ from = n4 }]", "s.conf:2: flows.from: there is no node \"n4\""),
        Arguments.of(
            LINE,
            "flows = [{ from = n1, to = n1 }]",
            "s.conf:2: flows.to: the flow ends where it starts"),
        Arguments.of(
            LINE,
            "flows = [{ to = internet }]",
            "s.conf:2: flows.to: no node leads to the internet"),
        Arguments.of(
            LINE, "flows = [{ to = edge }]", "s.conf:2: flows.to: only a field has an edge"),
        Arguments.of(
            LINE,
            "flows = [{ proto = tcp, rate = 1Mbit/s }]",
            "s.conf:2: flows.rate: a TCP flow sends"),
        Arguments.of(LINE, "flows = [{ start = 30 s }]", "s.conf:2: flows.start: out of range"),
        Arguments.of(
            LINE,
            "flows = [{ count = 600 }, { count = 600 }]",
            "s.conf:2: flows.count: a scenario has at most 1000 flows"),
        Arguments.of(
            LINE,
            "flows = [{ rate = 10Gbit/s, size = 16 }]",
            "s.conf:2: flows: a run sends at most a billion packets"),
        Arguments.of(LINE, "duration = 2 days", "s.conf:2: duration: out of range"),
        Arguments.of(
            LINE,
            "primary-users = [{ on = 1 s, off = 1 s }]",
            "s.conf:2: primary-users.nodes: without a field"),
        Arguments.of(
            LINE,
            "modes = [libre]",
            "s.conf:2: modes: \"libre\" is no mode; did you mean \"libra\"?"),
        Arguments.of(LINE, "variants.x { libra.w9 = 1 }", "s.conf:2: libra.w9: unknown key"),
        Arguments.of(
            LINE, "variants.ett { mode = olsr }", "s.conf:2: variants.ett: this name is taken"),
        Arguments.of(LINE, "nodes.n1.config { mode = fast }", "s.conf:2: mode:"),
        Arguments.of(LINE, "config = \"mode {{\"", "s.conf:2: config:"),
        Arguments.of(LINE, "nodes.n1.daemon = babeld", "s.conf: node n1 runs babeld"),
        Arguments.of(
            "shape = \"grid:50x50\"",
            "",
            "s.conf: the simulator takes at most 2000 nodes, not 2500"),
        Arguments.of("topology = absent.json", "", "absent.json"),
        Arguments.of("title = nothing", "", "s.conf: there is no node in it"));
  }

  @ParameterizedTest
  @MethodSource({"fieldMistakes", "otherMistakes"})
  void aMistakeIsRefusedWithItsPlaceAndReason(String first, String second, String message) {
    assertThatThrownBy(() -> load(first + "\n" + second))
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining(message)
        .hasMessageNotContaining("\n");
  }

  @Test
  void aFieldThatCannotBeDrawnIsRefused() throws IOException {
    Scenario sparse = load("field { width = 900 km, height = 900 km, nodes = 20 }");
    assertThatThrownBy(() -> Layout.draw(sparse, 1)).hasMessageContaining("gave no connected mesh");
    Scenario dense = load("field { width = 10, height = 10, nodes = 2000 }");
    assertThatThrownBy(() -> Layout.draw(dense, 1)).hasMessageContaining("100000 links");
  }

  @Test
  void aFileAsPeopleSaveItReadsLikeACleanOne() throws IOException {
    Scenario clean =
        load(
            "field { width = 1500, height = 200, nodes = 9, speed = 10 }\n"
                + "gateways = 1\n"
                + "flows = [{ to = internet, proto = tcp }]\n"
                + "modes = [libra]");
    String saved =
        "\uFEFFfield { width = 1.5 KM, height = 200 Meters, nodes = 9, speed = \"36 km/h\" }\r\n"
            + "gateways = 1\r\n"
            + "flows = [{ to = Internet, proto = TCP }]\r\n"
            + "modes = LIBRA\r\n";
    assertThat(load("s.conf", saved.getBytes(StandardCharsets.UTF_16LE))).isEqualTo(clean);
  }

  @Test
  void aRealTopologyRunsAloneOrUnderAScenario() throws IOException {
    String netJson =
        "{\"type\": \"NetworkGraph\", \"metric\": \"ETX\", \"nodes\": [{\"id\": \"x\"}, {\"id\":"
            + " \"y\"}], \"links\": [{\"source\": \"x\", \"target\": \"y\", \"cost\": 1}]}";
    Scenario alone = load("mesh.json", netJson.getBytes(StandardCharsets.UTF_8));
    assertThat(alone.modes()).containsExactly("olsr", "ett", "libra", "racarp", "samer", "slca");
    Scenario under = load("topology = mesh.json, mode = ett, flows = [{ from = x, to = y }]");
    assertThat(under.topology().links()).isEqualTo(alone.topology().links());
    assertThat(under.modes()).containsExactly("ett");
  }

  @Test
  void theLabGetsTheLinksThatDistanceGives() throws IOException {
    load(
        "field { width = 400, height = 1, places { a { x = 0, y = 0 }, b { x = 90, y = 0 }, c { x ="
            + " 300, y = 0 } } }");
    assertThat(ScenarioFile.topology(folder.resolve("s.conf").toString(), 1).links())
        .containsExactly(Link.radio("a", "b", 1).mbit(24), Link.radio("b", "c", 1).mbit(2));
  }

  @ParameterizedTest
  @CsvSource({
    "libra-one-radio, 160, 1, 15, 4",
    "libra-two-radios, 100, 2, 20, 1",
    "samer, 52, 5, 12, 0",
    "racarp, 100, 4, 14, 0",
    "../lab/examples/valley.conf, 28, 2, 3, 1"
  })
  void theShippedScenariosHaveTheirSize(
      String name, int nodes, int radios, int flows, int gateways) {
    Layout layout = Layout.draw(new ScenarioFile(Sims.CATALOG).load(name).get(0), 1);
    assertThat(layout.topology().nodes())
        .hasSize(nodes)
        .last()
        .extracting(Node::radios)
        .extracting(List::size)
        .isEqualTo(radios);
    assertThat(layout.flows())
        .hasSize(flows)
        .noneMatch(
            flow ->
                flow.from() == flow.to()
                    || flow.to() < 0 && layout.gateways().contains(flow.from()));
    assertThat(layout.gateways()).hasSize(gateways).doesNotHaveDuplicates();
  }
}
