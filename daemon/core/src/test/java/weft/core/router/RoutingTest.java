package weft.core.router;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static weft.core.router.Meshes.address;
import static weft.core.router.Meshes.connected;
import static weft.core.router.Meshes.line;
import static weft.core.router.Meshes.nodes;
import static weft.core.router.Meshes.ring;
import static weft.core.router.Meshes.seconds;
import static weft.core.router.Meshes.settle;
import static weft.core.router.Meshes.show;
import static weft.core.router.Meshes.timeUntil;
import static weft.core.router.Meshes.total;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.core.net.Rate;
import weft.core.net.Scope;
import weft.core.report.Refusal;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.core.report.Row;
import weft.core.spectrum.Reading;
import weft.core.virtual.DataPacket;
import weft.core.virtual.VirtualLink;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;
import weft.core.virtual.Walk;
import weft.core.wire.Layout;

class RoutingTest {
  private final VirtualMesh mesh = new VirtualMesh(1);

  @Test
  void aLineOfFiveRoutesEndToEndWithinASecond() {
    List<VirtualNode> n = nodes(mesh, 5, "");
    line(mesh, n);
    mesh.start();
    timeUntil(mesh, 1, () -> connected(mesh));
    assertThat(mesh.walk(n.get(0), n.get(4).address()).names())
        .containsExactly("n0", "n1", "n2", "n3", "n4");
  }

  @Test
  void theNearestGatewayWinsAndTheOtherTakesOverWhenItWithdraws() {
    List<VirtualNode> n = nodes(mesh, 5, "");
    line(mesh, n);
    n.get(0).reconfigure("announce = [\"0.0.0.0/0\"]");
    n.get(4).reconfigure("announce = [\"0.0.0.0/0\", \"10.80.1.0/24\"]");
    settle(mesh);
    assertThat(mesh.walk(n.get(1), address("192.0.2.1")).names()).containsExactly("n1", "n0");
    assertThat(mesh.walk(n.get(3), address("192.0.2.1")).names()).containsExactly("n3", "n4");
    assertThat(mesh.walk(n.get(0), address("10.80.1.7")).names()).endsWith("n4");
    assertThat(n.get(0).forwarding().routes(0)).doesNotContainKey(Scope.parse("0.0.0.0/0"));

    n.get(0).tell(router -> router.announceAlso(Set.of(), Set.of(Scope.parse("0.0.0.0/0"))));
    mesh.run(seconds(0.1));
    assertThat(mesh.walk(n.get(1), address("192.0.2.1")).names()).endsWith("n4");
  }

  @Property(tries = 30, seed = "1")
  void aCleanTwoHopPathBeatsALinkThatLosesHalf(@ForAll long seed) {
    VirtualMesh lossy = new VirtualMesh(seed);
    List<VirtualNode> n = nodes(lossy, 3, "");
    ring(lossy, n).get(2).loss(0.5);
    lossy.start().run(seconds(30));
    for (int second = 0; second < 300; second += 5) {
      assertThat(lossy.walk(n.get(0), n.get(2).address()).names())
          .containsExactly("n0", "n1", "n2");
      lossy.run(seconds(5));
    }
  }

  @Test
  void etxIsMeasuredPerDirection() {
    List<VirtualNode> n = nodes(mesh, 2, "");
    line(mesh, n).get(0).loss(0.4, 0);
    mesh.start().run(seconds(400));
    Row link = show(n.get(0), "neighbors", "neighbors").get(0);
    assertThat((Double) link.get("lq")).isEqualTo(1.0);
    assertThat((Double) link.get("nlq")).isCloseTo(0.6, within(0.12));
  }

  @ParameterizedTest
  @ValueSource(strings = {"olsr", "ett"})
  void aCostFactorAtOneEndMakesATunnelTheLastResortBothWays(String mode) {
    List<VirtualNode> n = nodes(mesh, 5, "mode = " + mode);
    VirtualLink middle = line(mesh, n).get(1);
    mesh.link(
        n.get(0).radio("wg0", "type = tunnel, cost-factor = 20"),
        n.get(4).radio("wg0", "type = tunnel"));
    settle(mesh);
    assertThat(mesh.walk(n.get(0), n.get(4).address()).nodes()).hasSize(5);
    assertThat(mesh.walk(n.get(4), n.get(0).address()).nodes()).hasSize(5);
    middle.cut();
    timeUntil(mesh, 15, () -> connected(mesh));
  }

  @Test
  void ettMeasuresRatesAndTakesTwoFastHopsOverOneSlowOne() {
    List<VirtualNode> n = nodes(mesh, 3, "mode = ett");
    List<VirtualLink> links = ring(mesh, n);
    links.forEach(link -> link.rate(Rate.mbit(50)));
    links.get(2).rate(Rate.mbit(2)).delay(Duration.ofMillis(25));
    settle(mesh);
    assertThat(mesh.walk(n.get(0), n.get(2).address()).names()).containsExactly("n0", "n1", "n2");
    Row slow = show(n.get(0), "neighbors", "neighbors").get(1);
    assertThat((Long) slow.get("rateBps")).isCloseTo(2_000_000L, withinPercentage(2));
    assertThat((Double) slow.get("rttMs")).isCloseTo(50, withinPercentage(2));
    assertThat(slow.get("rateSource")).isEqualTo("packet-pair");

    Report why = n.get(0).command(Request.of("explain").with("address", "10.77.0.3"));
    // 12,000 bits take 0.24 ms at 50 Mbit/s, and 6 ms at 2.
    assertThat((Double) why.facts().get("cost")).isCloseTo(0.48, withinPercentage(2));
    assertThat((Double) why.facts().get("runnerUpCost")).isCloseTo(6, withinPercentage(2));
  }

  @Test
  void aRateComesFromTheSettingsElseFromTheDriver() {
    List<VirtualNode> n = nodes(mesh, 2, "mode = ett");
    mesh.link(n.get(0).radio("wlan0", "rate = 54M"), n.get(1).radio("wlan0", ""))
        .rate(Rate.mbit(5));
    mesh.start();
    n.get(0).report("wlan0", new Reading.Stations(Map.of(n.get(1).address(), Rate.mbit(6))));
    n.get(1).report("wlan0", new Reading.Stations(Map.of(n.get(0).address(), Rate.mbit(6))));
    settle(mesh);
    assertThat(show(n.get(0), "neighbors", "neighbors").get(0).get("rateBps"))
        .isEqualTo(54_000_000L);
    assertThat(show(n.get(0), "neighbors", "neighbors").get(0).get("reverseRateBps"))
        .isEqualTo(6_000_000L);
    assertThat(n.get(0).counter("probes.train-bytes")).isZero();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.25, 2, 20})
  void rateProbesTakeUnderOnePercentOfTheAirtime(double mbit) {
    line(mesh, nodes(mesh, 2, "mode = ett")).get(0).rate(Rate.mbit(mbit));
    settle(mesh);
    long before = total(mesh, "probes.train-bytes");
    mesh.run(seconds(3600));
    assertThat(8.0 * (total(mesh, "probes.train-bytes") - before) / (mbit * 1e6 * 3600))
        .isBetween(1e-5, 0.01);
  }

  @Test
  void ipv6PrefixesAreRoutedAroundANodeThatSpeaksOnlyOlsr() {
    List<VirtualNode> n = nodes(mesh, 4, "");
    line(mesh, n);
    n.get(3).reconfigure("announce = [\"2001:db8:1::/48\", \"::/0 from 2001:db8:2::/48\"]");
    n.forEach(VirtualNode::start);
    new FakeOlsrd(mesh, Layout.ETX_FF, n.get(0), n.get(3));
    mesh.run(seconds(20));
    Function<String, Walk> from =
        source ->
            mesh.walk(n.get(0), DataPacket.udp(address(source), address("2001:db8:9::1"), 1, 2));
    assertThat(mesh.walk(n.get(0), n.get(3).address()).names()).containsExactly("n0", "olsrd");
    assertThat(from.apply("2001:db8:2::1").names()).containsExactly("n0", "n1", "n2", "n3");
    assertThat(from.apply("2001:db8:3::1").outcome()).isEqualTo(Walk.Outcome.NO_ROUTE);
  }

  @Test
  void importFiltersKeepOutPrefixesAndGateways() {
    List<VirtualNode> n = nodes(mesh, 3, "");
    line(mesh, n);
    n.get(0).reconfigure("import { deny = [\"192.168.0.0/16\"], gateways = [\"10.77.0.3\"] }");
    n.get(1).reconfigure("announce = [\"0.0.0.0/1\", \"192.168.1.0/24\", \"10.80.1.0/24\"]");
    n.get(2).reconfigure("announce = [\"0.0.0.0/0\"]");
    settle(mesh);
    assertThat(n.get(0).forwarding().routes(0).keySet())
        .map(Scope::toString)
        .containsExactlyInAnyOrder("10.77.0.2/32", "10.77.0.3/32", "10.80.1.0/24", "0.0.0.0/0");
  }

  @Test
  void aDeniedNodeRelaysButIsNotRoutedTo() {
    List<VirtualNode> n = nodes(mesh, 3, "");
    line(mesh, n);
    settle(mesh);
    n.get(0).reconfigure("import { deny = [\"10.77.0.2\"], allow = [\"10.80.0.0/16\"] }");
    mesh.run(Duration.ofSeconds(1));
    assertThat(n.get(0).forwarding().routes(0).keySet())
        .map(Scope::toString)
        .containsExactly("10.77.0.3/32");
  }

  @Test
  void aNodeIsExplainedByItsName() {
    List<VirtualNode> n = nodes(mesh, 3, "");
    line(mesh, n);
    n.get(2).reconfigure("name = Church-Tower");
    settle(mesh);
    Request explain = Request.of("explain");
    assertThat(n.get(0).command(explain.with("address", "church-tower")).table("path"))
        .map(row -> row.get("to"))
        .containsExactly("10.77.0.2", "10.77.0.3");
    assertThatThrownBy(() -> n.get(0).command(explain.with("address", "church-towr")))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining("did you mean \"Church-Tower\"");
  }
}
