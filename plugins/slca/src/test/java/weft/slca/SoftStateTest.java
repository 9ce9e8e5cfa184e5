package weft.slca;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static weft.slca.PaperMesh.about;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import weft.core.net.Address;
import weft.core.report.Notice;
import weft.core.report.Row;
import weft.core.time.Timer;
import weft.core.virtual.DataPacket;
import weft.core.virtual.VirtualNode;
import weft.core.virtual.Walk;

class SoftStateTest {
  private static final String CONFIGURED =
      "slca.reservations = [{ from = 10.77.0.1, to = 10.77.0.6, proto = udp, dport = 5004, rate = 5 Mbit/s }]";

  private final PaperMesh paper = new PaperMesh(1, "slca.lifetime = 6 s");

  @Test
  void aReservationSteersBothDirectionsUntilItIsRemoved() {
    Row reservation = paper.start().reserve("S");
    paper.run(60);

    assertThat(paper.path("S", "D", 5004)).isEqualTo("S24D");
    assertThat(paper.path("D", paper.packet("D", "S", 5004, 40_000))).isEqualTo("D42S");
    assertThat(paper.path("S", "D", 80)).isEqualTo("S13D");
    assertThat(paper.path("D", "S", 5004)).isEqualTo("D31S");

    paper.node("S").command(about("remove", reservation));
    assertThat(paper.run(0.5).withRules()).isEmpty();
    assertThat(paper.path("S", "D", 80)).isEqualTo("S24D");
  }

  @Property(tries = 10, seed = "3", shrinking = ShrinkingMode.OFF)
  void reservationsMadeAtOnceGiveEqualTablesEverywhere(@ForAll long seed) {
    Random random = new Random(seed);
    PaperMesh mesh = new PaperMesh(seed, "");
    Stream.of("S1", "13", "3D", "S2", "24", "4D")
        .forEach(ends -> mesh.link(ends).jitter(Duration.ofMillis(15)).duplication(0.1));
    List<VirtualNode> nodes = mesh.start().mesh.nodes();
    for (int port = 1; port <= 12; port++) {
      int from = random.nextInt(6);
      int to = (from + 1 + random.nextInt(5)) % 6;
      nodes
          .get(random.nextInt(6))
          .command(
              PaperMesh.stream(
                  "from=" + nodes.get(from).address(),
                  "to=" + nodes.get(to).address(),
                  "dport=" + port,
                  "rate=2M",
                  "force=on",
                  "priority=" + random.nextInt(2)));
    }
    List<Row> agreed = mesh.run(3).reservations("S");

    assertThat(agreed).hasSize(12);
    for (VirtualNode node : nodes) {
      assertThat(essentials(mesh.reservations(node.name()))).isEqualTo(essentials(agreed));
      nodes.forEach(
          other -> assertThat(mesh.mesh.walk(node, other.address()).delivered()).isTrue());
    }
    for (Row row : agreed) {
      Address from = Address.parse((String) row.get("from"));
      DataPacket packet =
          DataPacket.udp(
              from, Address.parse((String) row.get("to")), 9, (Integer) row.get("dport"));
      Walk walk = mesh.mesh.walk(nodes.get((from.toInt() & 255) - 1), packet);
      assertThat(walk.nodes().stream().map(node -> node.address().toString()).toList())
          .isEqualTo(row.get("path"));
    }
  }

  @Test
  void aNodeThatJoinsLateLearnsTheReservations() {
    paper.start().node("4").powerOff();
    paper.run(5).reserve("S");
    assertThat(paper.path("S", "D", 5004)).isEqualTo("S13D");

    assertThat(paper.start().withRules()).isEqualTo("S24D");
    assertThat(essentials(paper.reservations("4")))
        .hasSize(1)
        .isEqualTo(essentials(paper.reservations("S")));
  }

  @Test
  void theRulesOfADeadOriginatorGo() {
    paper.start().reserve("1");
    assertThat(paper.withRules()).isEqualTo("S24D");

    paper.node("1").kill();

    assertThat(paper.run(6).withRules()).isEmpty();
  }

  @Test
  void reservationsOfAnOriginatorThatStaysInTheMeshButNeverRefreshesLapse() {
    paper.start().reserve("1");
    paper.node("1").suspend(Duration.ofSeconds(30));

    assertThat(paper.run(5).withRules()).isEqualTo("S24D");
    assertThat(paper.run(1).withRules()).isEmpty();
    assertThat(paper.path("S", "1", 80)).isEqualTo("S1");
  }

  @Test
  void aReservedFlowSurvivesTheLossOfALinkAndIsShownAsDegraded() {
    paper.start().reserve("S", "rate=6M");

    paper.link("24").cut();
    assertThat(paper.run(10).path("S", "D", 5004)).isEqualTo("S13D");
    assertThat(paper.reservations("3").get(0).get("state")).isEqualTo("degraded");
    assertThat(paper.reservations("3").get(0).get("problem"))
        .isEqualTo("the bottleneck, nS > n1, has only 5 Mbit/s available");

    paper.link("24").restore();
    assertThat(paper.run(60).path("S", "D", 5004)).isEqualTo("S24D");
    assertThat(paper.node("S").notices())
        .extracting(Notice::kind)
        .containsSubsequence("reservation-added", "reservation-degraded", "reservation-restored");
  }

  @Test
  void aLeaseEndsUnlessItIsRenewed() {
    Row lease = paper.start().reserve("S", "ttl=20s");
    paper.run(15).node("S").command(about("renew", lease));

    assertThat(paper.run(19.5).withRules()).isEqualTo("S24D");
    assertThat(paper.run(1).withRules()).isEmpty();
  }

  @Test
  void aReservationIsReleasedOnlyWhenBothDirectionsAreIdle() {
    paper.start().reserve("1", "idle=5s");
    Timer replies =
        paper.mesh.stream(paper.node("D"), paper.packet("D", "S", 5004, 9), Duration.ofSeconds(2));
    assertThat(paper.run(20).withRules()).isEqualTo("S24D");

    replies.cancel();
    assertThat(paper.run(8).withRules()).isEmpty();
    assertThat(paper.node("1").counter("reservations.idle")).isEqualTo(1);
  }

  @Test
  void standingReservationsKeepTheirIdAndPlaceAcrossAPowerCut() {
    paper.start().reserve("S");
    paper.reserve("D", "dport=5005");
    List<List<Object>> before = essentials(paper.reservations("3"));
    paper.reserve("S", "dport=5006", "rate=1M", "ttl=1h");

    paper.node("S").powerOff();
    paper.run(10).start().run(30);

    assertThat(essentials(paper.reservations("3"))).hasSize(2).isEqualTo(before);
  }

  @Test
  void refreshesAndLeasesNeverWriteToTheDisk() {
    int before = paper.start().run(60).node("S").saves();
    Row lease = paper.reserve("S", "ttl=20s");
    paper.run(10).node("S").command(about("renew", lease));

    assertThat(paper.run(10).node("S").saves()).isEqualTo(before);
  }

  @Test
  void configuredReservationsFollowTheFile() {
    paper.node("S").reconfigure(PaperMesh.MODE + CONFIGURED);
    Row configured = paper.start().reservations("S").get(0);
    assertThat(paper.withRules()).isEqualTo("S24D");
    assertThatThrownBy(() -> paper.node("S").command(about("remove", configured)))
        .hasMessageContaining("edit slca.reservations");

    Row lease = paper.reserve("S", "dport=9", "rate=1M", "ttl=1h");
    paper.node("S").reconfigure(PaperMesh.MODE);

    assertThat(paper.run(1).reservations("D"))
        .extracting(row -> row.get("id"))
        .containsExactly(lease.get("id"));
  }

  private static List<List<Object>> essentials(List<Row> rows) {
    return rows.stream()
        .map(row -> List.of(row.get("id"), row.get("state"), row.get("path")))
        .toList();
  }
}
