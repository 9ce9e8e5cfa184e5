package weft.lab.topology;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.core.net.LinkType;
import weft.core.net.Scope;
import weft.core.settings.SettingsException;

class TopologyFileTest {
  private static final Path CHECKOUT = Path.of(System.getProperty("weft.checkout"));
  private static final Path EXAMPLE = CHECKOUT.resolve("lab/examples/village.conf");

  @TempDir Path folder;

  private Topology read(String text) throws IOException {
    return TopologyFile.read(Files.writeString(folder.resolve("mesh"), text));
  }

  private static Topology shared(String name) {
    Path file = CHECKOUT.resolveSibling("shared/data").resolve(name);
    assumeTrue(Files.exists(file), "../shared/data is missing");
    return TopologyFile.read(file);
  }

  @Test
  void aFileSaysWhatTheSameCallsSay() throws IOException {
    Topology read =
        read(
            """
            mode = ETT
            defaults { mtu = 1280 }
            links = [
              { between = [a, b, c], channel = 36, rate = 20M, burst = 8 kB }
              { between = [a, c], type = Wired, loss = 10%, backward { delay = 25 ms, loss = 0 } }
            ]
            channels.36.airtime = "30 Mbit/s"
            nodes.c { daemon = olsrd, radios = 6, announce = "10.80.1.0/24", hosts.pc = "10.80.1.2/24" }
            """);
    assertThat(read)
        .isEqualTo(
            Topology.empty()
                .chain(36, "a", "b", "c")
                .eachLink(link -> link.mbit(20).burst(8000))
                .link(
                    Link.wired("a", "c")
                        .forward(way -> way.loss(0.1))
                        .backward(way -> way.delay(Duration.ofMillis(25))))
                .airtime(36, 30)
                .eachNode(node -> node.mtu(1280))
                .node(
                    "c",
                    c ->
                        c.daemon(Daemon.OLSRD)
                            .radio(6)
                            .announce("10.80.1.0/24")
                            .host("pc", "10.80.1.2/24"))
                .mode("ett"));
  }

  @Test
  void allInterfacesOrSomeMayLackIpv4() throws IOException {
    String mesh = "shape = \"line:3\", defaults.link-local = on\n";
    assertThat(
            read(mesh + "nodes { n1 { link-local = off, daemon = olsrd }, n2.link-local = [ch1] }")
                .nodes())
        .extracting(Node::linkLocal)
        .containsExactly(List.of(), List.of("ch1"), List.of(Node.ALL));
    assertThatThrownBy(() -> read(mesh + "nodes.n2.link-local = [ch6]"))
        .hasMessageContaining("n2 has no interface \"ch6\"");
    assertThatThrownBy(() -> read(mesh + "nodes.n2.daemon = olsrd"))
        .hasMessageContaining("Weft or babeld");
  }

  @Test
  void aSectionMayBeOpenedByAPathThatEndsInANumber() throws IOException {
    Topology read =
        read(
            """
            links = [{ between = [1, a.2], channel = 36 }]
            channels.36 { airtime = 30M }
            nodes.1 { mtu = 1280 }
            nodes { a.2 { mtu = 1400 } }
            """);
    assertThat(read.airtime()).isEqualTo(Topology.line(2).airtime(36, 30).airtime());
    assertThat(read.nodes()).map(Node::mtu).containsExactly(1280, 1400);
  }

  @Test
  void aWrittenLinkReplacesThatOfTheShape() throws IOException {
    assertThat(read("shape = \"ring:4\", links = [{ between = [n2, n1], loss = 0.5 }]").links())
        .hasSize(4)
        .contains(Link.radio("n2", "n1", 1).loss(0.5));
  }

  @Test
  void theExampleReadsTheSameAsWindowsSavesIt() throws IOException {
    String text = "\uFEFF" + Files.readString(EXAMPLE).replace("\n", "\r\n");
    Path saved = Files.write(folder.resolve("saved"), text.getBytes(UTF_16LE));
    assertThat(TopologyFile.read(saved)).isEqualTo(TopologyFile.read(EXAMPLE));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          link = []                                              | mesh:1: link: unknown key; did you mean "links"?
          links = [{ between = [a] }]                            | links.between: a link joins two nodes
          links = [{ between = [a, a] }]                         | joins a to itself
          links = [{ between = [a, b, a] }]                      | linked twice on ch1
          links = [{ between = [a, b], loss = 30 }]              | links.loss: "30" is not a loss
          links = [{ between = [a, b], rate = 20 }]              | links.rate: "20" is not a rate
          links = [{ between = [a, b], burst = 8kB }]            | a burst needs a rate
          links = [{ between = [a, b], delay = 1 h }]            | a delay is from 0 to 5 s
          links = [{ between = [a, b], type = wired, channel = 1 }] | only a wireless link
          shape = line2, nodes.n3.mtu = 600                      | no link ends at this node
          shape = line2, nodes.n1.address = "10.77.0.2"          | both have the address
          shape = line2, nodes.n1.hosts.n2 = "10.1.0.2/24"       | n2 is used twice
          shape = line2, nodes.n1.hosts.pc = "10.1.0.1/24"       | its router's address
          shape = line2, channels.6.airtime = 1M                 | no link is on this channel
          shape = "grid:999999999x999999999"                     | at most 20000 nodes
          mode = olsr                                            | there is no node
          {"links": [{"source": 1}]}                             | links[0].target: a string or a number
          {"links": [{"source": 1, "target": 2, "source_tq": 7}]} | links[0].source_tq: 7 is out of range
          {"links": [{"source": 1, "target": 2}                  | line 1, column 38: not valid JSON
          {"pid": 1, "systemTime": 2, "links": []}               | holds no graph
          """)
  void aMistakeIsNamedWithItsPlace(String text, String message) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining(message)
        .hasMessageNotContaining("\n");
  }

  @Test
  void endlessAndBottomlessFilesAreRefused() {
    assertThatThrownBy(() -> TopologyFile.load("/dev/zero")).hasMessageContaining("32 MiB");
    assertThatThrownBy(() -> read("{\"source\":" + "[".repeat(100_000)))
        .isInstanceOf(SettingsException.class);
  }

  @Test
  void netJsonLinksKeepTheirEtxAndFollowAliases() throws IOException {
    Topology topology =
        read(
            """
            {"type": "NetworkCollection", "collection": [{"type": "NetworkGraph", "metric": "ETX",
              "nodes": [{"id": "Café 1", "local_addresses": ["x"]}, {"id": "Cafè 1"}],
              "links": [{"source": "x", "target": "Cafè 1", "cost": 4},
                        {"source": "Cafè 1", "target": "Café 1", "cost": 4}]}]}
            """);
    assertThat(topology.links()).containsExactly(Link.radio("Caf__1", "Caf__1-2", 1).loss(0.5));
  }

  @Test
  void meshnetLabGivesEachEndOfALinkItsOwnQualities() throws IOException {
    Topology topology =
        read(
            """
            {"links": [{"source": "a", "target": "b", "type": "wifi", "source_tq": 0.5,
                        "target_latency": 25}]}
            """);
    assertThat(topology.links())
        .containsExactly(
            Link.radio("a", "b", 1)
                .forward(way -> way.loss(0.5))
                .backward(way -> way.delay(Duration.ofMillis(25))));
  }

  @Test
  void theRealMeshesHaveTheSizesThatTheirSourcesState() {
    Topology berlin = shared("topologies/freifunk-berlin.json");
    assertThat(berlin.nodes()).hasSize(761);
    assertThat(berlin.links()).hasSize(1123);
    assertThat(berlin.ports().get("ic-0"))
        .hasSize(305)
        .allMatch(port -> port.type() == LinkType.TUNNEL);
    assertThat(shared("topologies/freifunk-leipzig.json").links()).hasSize(413);
    assertThat(shared("topologies/ninux-roma.netjson.json").nodes()).hasSize(147);
  }

  @Test
  void jsoninfoGivesLinksAndAnnouncements() {
    Topology topology =
        TopologyFile.read(
            CHECKOUT.resolve("plugins/status/src/test/resources/olsrd/olsrd-etx_ff.jsoninfo"));
    assertThat(topology.links()).hasSize(4);
    assertThat(topology.node("10.77.0.4").announced()).containsExactly(Scope.parse("0.0.0.0/0"));
    Link lossy =
        topology.links().stream()
            .filter(link -> link.joins("10.77.0.2", "10.77.0.5"))
            .findAny()
            .orElseThrow();
    // olsrd itself gives this link the cost 1.272.
    assertThat(1 / (1 - lossy.forward().loss()) / (1 - lossy.backward().loss()))
        .isCloseTo(1.272, within(0.01));
  }
}
