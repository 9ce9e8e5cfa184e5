package weft.status;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.app.control.Json;
import weft.core.net.Address;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;
import weft.status.facts.Fields;
import weft.status.facts.Reports;
import weft.status.server.Site;

/** The mesh from which olsrd's answers were recorded, rebuilt, and asked at the same node. */
class OlsrdFormatsTest {
  private static Reports reports;

  private final Site txt = new TxtInfoPlugin().site(reports);
  private final Site json = new JsonInfoPlugin().site(reports);

  @BeforeAll
  static void build() {
    VirtualMesh mesh = new VirtualMesh(1);
    VirtualNode one = mesh.node("one", "announce = [\"10.80.1.0/24\"]");
    VirtualNode two = mesh.node("two", "");
    VirtualNode three = mesh.node("three", "");
    VirtualNode four = mesh.node("four", "announce = [\"0.0.0.0/0\"]");
    VirtualNode five = mesh.node("five", "");
    // With one physical radio there is nothing to alternate, so the first link wins, as in olsrd.
    for (VirtualNode both : List.of(two, three)) {
      both.radio("ch1", "channel = 1, radio = phy0");
      both.radio("ch6", "channel = 6, radio = phy0");
    }
    for (VirtualNode other : List.of(one, three, five)) {
      mesh.link(two.radio("ch1", "channel = 1"), other.radio("ch1", "channel = 1"));
    }
    two.radio("ch6", "channel = 6").address(Address.parse("10.77.1.2"));
    three.radio("ch6", "channel = 6").address(Address.parse("10.77.1.3"));
    mesh.link(two.radio("ch6"), three.radio("ch6"));
    mesh.link(three.radio("ch6"), four.radio("ch6", "channel = 6"));
    mesh.start().run(Duration.ofSeconds(90));
    reports = Reports.of(new StubDaemon(two::command));
  }

  private static String recorded(String ending) throws IOException {
    try (InputStream in =
        OlsrdFormatsTest.class.getResourceAsStream("/olsrd/olsrd-etx_ff." + ending)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  /** Rows sorted, and the recorded lossy link made perfect. */
  private static List<List<String>> tables(String text) {
    return Stream.of(text.replaceAll("0\\.8\\d\\d|1\\.272", "1.000").split("\n\n", -1))
        .map(
            table -> Stream.concat(table.lines().limit(2), table.lines().skip(2).sorted()).toList())
        .toList();
  }

  /** Every key in its order, with its punctuation and the form of its value; a row only once. */
  private static String shape(String text) {
    return text.strip()
        .replaceAll(": \"[^\"]*\"", ": text")
        .replaceAll(": \\d+\\.\\d{6}\\b", ": real")
        .replaceAll(": \\d+", ": whole")
        .replaceAll("true|false", "flag")
        .replaceAll("(\\{[^{}]*})(,\\1)+", "$1");
  }

  private static List<String> columns(String text, String table, String... keys)
      throws IOException {
    return new Fields(Json.parseObject(text))
        .rows(table).stream()
            .map(row -> Stream.of(keys).map(row::text).toList().toString())
            .toList();
  }

  @Test
  void txtinfoIsWhatOlsrdWrote() throws IOException {
    assertThat(tables(StubDaemon.body(txt, ""))).isEqualTo(tables(recorded("txtinfo")));
  }

  @Test
  void jsoninfoHasTheFieldsAndLayoutThatOlsrdWrote() throws IOException {
    assertThat(shape(StubDaemon.body(json, "/"))).isEqualTo(shape(recorded("jsoninfo")));
  }

  @ParameterizedTest
  @CsvSource({
    "neighbors, ipAddress symmetric willingness isMultiPointRelay linkcount twoHopNeighborCount",
    "links, localIP remoteIP olsrInterface currentLinkStatus lossMultiplier",
    "routes, destination genmask gateway metric networkInterface",
    "hna, gateway destination genmask",
    "topology, lastHopIP destinationIP hops"
  })
  void jsoninfoHasTheValuesThatOlsrdWrote(String table, String keys) throws IOException {
    assertThat(columns(StubDaemon.body(json, "/" + table), table, keys.split(" ")))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(columns(recorded("jsoninfo"), table, keys.split(" ")));
  }

  @ParameterizedTest
  @CsvSource({
    "/lin, Links", "/LINKS/, Links", "/rou/links, Links Routes", "/neighbours, Neighbors Links",
    "/topology/nonsense, Topology", "/2ho, Neighbors", "/int, Interfaces", "/li, ''"
  })
  void requestsChainAndMayBeShortOrLong(String path, String titles) {
    assertThat(
            StubDaemon.body(txt, path)
                .lines()
                .filter(line -> line.startsWith("Table: "))
                .map(line -> line.substring(7))
                .collect(Collectors.joining(" ")))
        .isEqualTo(titles);
  }

  @Test
  void netJsonHasEachDirectionOfEachPairOnce() throws IOException {
    Site site = new NetJsonPlugin().site(reports);
    String graph = StubDaemon.body(site, "/NetworkGraph");
    assertThat(Json.parseObject(graph))
        .containsEntry("type", "NetworkGraph")
        .containsKeys("protocol", "version", "metric");
    assertThat(columns(graph, "links", "source", "target"))
        .containsExactlyInAnyOrderElementsOf(
            columns(recorded("jsoninfo"), "topology", "lastHopIP", "destinationIP"));
    assertThat(columns(graph, "nodes", "id", "local_addresses"))
        .hasSize(5)
        .contains("[10.77.0.3, [10.77.1.3]]");
    assertThat(
            columns(
                StubDaemon.body(site, "/NetworkRoutes"),
                "routes",
                "destination",
                "next",
                "device",
                "cost"))
        .contains("[0.0.0.0/0, 10.77.0.3, ch1, 2.0]");
  }
}
