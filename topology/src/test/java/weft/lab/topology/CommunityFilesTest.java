package weft.lab.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import weft.core.net.Scope;
import weft.core.settings.SettingsException;

class CommunityFilesTest {
  private static final Path MAPS = Path.of("src/test/resources/maps");

  @TempDir Path folder;

  private static Link radio(String from, String to, double forward, double backward) {
    return Link.radio(from, to, 1)
        .forward(way -> way.loss(1 - forward))
        .backward(way -> way.loss(1 - backward));
  }

  @Test
  void meshviewerGivesNamesTypesPlacesAndGatewaysOfTheNodesThatAreOnline() {
    Topology map = TopologyFile.read(MAPS.resolve("meshviewer.json"));

    assertThat(map.nodes()).map(Node::name).containsExactly("Muhle_am_Bach", "tower", "gw1");
    assertThat(map.links())
        .containsExactly(radio("Muhle_am_Bach", "tower", 0.9, 0.75), Link.tunnel("tower", "gw1"));
    assertThat(map.nodes())
        .map(Node::location)
        .containsExactly(new Node.Location(50.001, 10.001), null, null);
    assertThat(map.node("gw1").announced()).containsExactly(Scope.parse("0.0.0.0/0"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"graph.json", "nodes.json"})
  void hopglassIsReadFromBothOfItsFiles(String name) {
    Topology map = TopologyFile.read(MAPS.resolve(name));

    assertThat(map.nodes())
        .map(Node::name)
        .containsExactly("Grosse_Strasse_7", "tower", "tower-3", "02:00:00:00:01:03");
    assertThat(map.links())
        .containsExactly(
            radio("Grosse_Strasse_7", "tower", 0.25, 0.5),
            Link.tunnel("02:00:00:00:01:03", "tower"));
    assertThat(map.ports().get("tower-3")).as("the radio of a node without links").hasSize(1);
  }

  @Test
  void txtinfoGivesLinksCablesAndAnnouncements() throws IOException {
    String more =
        "10.77.0.4 10.77.0.3 1.000 1.000 0.100\nTable: HNA\nDestination Gateway\n0.0.0.0/0 10.77.0.4\n";
    Topology mesh =
        TopologyFile.read(
            Files.writeString(
                folder.resolve("all"), Files.readString(MAPS.resolve("txtinfo.txt")) + more));

    assertThat(mesh.links())
        .containsExactly(
            radio("10.77.0.1", "10.77.0.2", 0.9, 1),
            radio("10.77.0.2", "10.77.0.3", 0.2, 0),
            Link.wired("10.77.0.3", "10.77.0.4"));
    assertThat(mesh.node("10.77.0.4").announced()).containsExactly(Scope.parse("0.0.0.0/0"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"meshviewer.json", "txtinfo.txt"})
  void aFileReadsTheSameAsWindowsSavesIt(String name) throws IOException {
    String text = "\uFEFF" + Files.readString(MAPS.resolve(name)).replaceAll("\r?\n", "\r\n");
    Path saved = Files.write(folder.resolve(name), text.getBytes(StandardCharsets.UTF_16LE));
    assertThat(TopologyFile.read(saved)).isEqualTo(TopologyFile.read(MAPS.resolve(name)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Table: Links~Local IP                                     | ask olsrd for /all
          Table: Topology~10.0.0.1 10.0.0.2 1.0                     | line 2: a row of this table has at least 4
          Table: Topology~10.0.0.1 10.0.0.2 1.0 7                   | line 2: 7 is out of range
          Table: Topology~10.0.0.1 far 1 1                          | line 2: "far" is not an IP address
          {"nodes": [{"nodeinfo": {"node_id": 1}}]}                 | put its graph.json beside it
          {"batadv": {"links": [{"source": 0, "target": 1}]}}       | batadv.links[0].target: 1 is no position
          {"nodes": [{"node_id": 1, "is_online": false}], "links": []} | there is no node
          """)
  void aMistakeIsNamedWithItsPlace(String text, String message) throws IOException {
    Path file = Files.writeString(folder.resolve("mesh"), text.replace('~', '\n'));
    assertThatThrownBy(() -> TopologyFile.read(file))
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining(message);
  }
}
