package weft.slca;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static weft.slca.PaperMesh.about;
import static weft.slca.PaperMesh.stream;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.core.forwarding.ForwardingState;
import weft.core.report.Refusal;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.core.report.Row;
import weft.core.settings.SettingsException;
import weft.core.virtual.VirtualNode;

class CommandsTest {
  private final PaperMesh paper = new PaperMesh(1, "slca.max-reservations = 3");

  @Test
  void theAnswerGivesThePathAndTheBandwidth() {
    Row answer = paper.start().reserve("1", "from=nS", "to=nD");

    assertThat(answer.get("path"))
        .isEqualTo(List.of("10.77.0.1", "10.77.0.3", "10.77.0.5", "10.77.0.6"));
    assertThat(answer.get("fits")).isEqualTo(true);
    assertThat(answer.get("availableBps")).isEqualTo(7_000_000L);
  }

  @Test
  void whatDoesNotFitIsRefusedByItsBottleneckUnlessForced() {
    paper.start().reserve("2", "from=n2", "to=n4", "rate=1M");

    assertRefused(
        stream("rate=6.5M"),
        1,
        "6.5 Mbit/s does not fit: the bottleneck, n2 > n4, has only 6 Mbit/s available");
    assertThat(paper.reserve("S", "rate=6.5M", "force=yes").get("state")).isEqualTo("degraded");
  }

  @Test
  void requestsInQuickSuccessionCountEachOther() {
    paper.start().node("S").command(stream("rate=6M"));

    assertThatThrownBy(() -> paper.node("S").command(stream("rate=6M", "dport=1")))
        .hasMessageContaining("does not fit");
  }

  @Test
  void aHigherPriorityNamesWhatItDisplaces() {
    Row first = paper.start().reserve("S", "rate=6M");

    Row urgent = paper.reserve("D", "rate=6M", "dport=112", "priority=7");

    assertThat(urgent.get("displaces")).isEqualTo(List.of(first.get("id")));
    assertThat(paper.path("S", "D", 112)).isEqualTo("S24D");
    assertThat(paper.reservations("S"))
        .extracting(row -> row.get("state"))
        .containsExactly("active", "degraded");
  }

  @Test
  void theBoundHoldsForTheWholeMesh() {
    paper.start();
    Stream.of("1", "2", "3").forEach(node -> paper.reserve(node, "rate=1M", "dport=" + node));

    assertRefused(stream("rate=1M"), 1, "already serves 3 reservations");
    paper.reserve("S", "rate=1M", "priority=1");
    assertThat(paper.reservations("4").get(3).get("state")).isEqualTo("over-limit");
  }

  @Test
  void badRequestsAreRefusedWithTheReasonAndChangeNothing() {
    Row foreign = paper.start().reserve("D", "dport=9", "rate=1M");

    assertRefused(stream("to=10.77.0.99", "force=on"), 1, "10.77.0.99 is unknown");
    assertRefused(stream("from=10.99.0.1"), 1, "10.99.0.1 is unknown");
    assertRefused(stream("to=nowhere"), 2, "to: ");
    assertRefused(stream("to=10.77.0.1"), 2, "both ends are 10.77.0.1");
    assertRefused(stream("to=fd00::1"), 2, "different families");
    assertRefused(stream("from=224.0.0.1"), 2, "from: 224.0.0.1 is never routed");
    Stream.of("0", "0Mbit/s", "0.1bit/s")
        .forEach(rate -> assertRefused(stream("rate=" + rate), 2, "0 bit/s cannot be reserved"));
    Stream.of("-5M", "5", "fast", "")
        .forEach(rate -> assertRefused(stream("rate=" + rate), 2, "is not a rate"));
    Stream.of("0", "65536", "-1", "http", "80.5", "")
        .forEach(port -> assertRefused(stream("sport=" + port), 2, "is not a port"));
    assertRefused(stream("proto=icmp"), 2, "proto: ");
    assertRefused(stream("priority=8"), 2, "from 0 to 7");
    assertRefused(stream("ttl=0"), 2, "ttl: 0 is out of range");
    assertRefused(stream("idle=999999999d"), 2, "out of range");
    assertRefused(stream("dprt=80"), 2, "did you mean \"dport\"");
    assertRefused(Request.of("reserve add"), 2, "needs the argument");
    assertRefused(stream("dport=9"), 1, "already reserved as " + foreign.get("id") + " by nD");
    assertRefused(about("remove", foreign), 1, "was made by nD");
    assertRefused(
        Request.of("reserve remove").with("id", "0000002a"), 1, "there is no reservation 0000002a");
    assertRefused(Request.of("reserve renew").with("id", "42"), 2, "is not a reservation's ID");
  }

  @Test
  void explainFollowsTheFlowThatItIsGiven() {
    Row reservation = paper.start().reserve("S");
    Request toD = Request.of("explain").with("address", "10.77.0.6");
    Request ofStream = toD.with("from", "10.77.0.1").with("proto", "udp").with("dport", "5004");

    Report reserved = paper.node("S").command(ofStream);
    assertThat(reserved.facts().get("reservation")).isEqualTo(reservation.get("id"));
    assertThat(reserved.table("path"))
        .extracting(row -> row.get("toName"))
        .containsExactly("n2", "n4", "nD");

    Report other = paper.node("S").command(toD);
    assertThat(other.table("path"))
        .extracting(row -> row.get("cost"))
        .containsExactly(12.0 / 5, 12.0 / 6, 12.0 / 5);
    assertThat(other.table("runnerUp"))
        .extracting(row -> row.get("reservedBps"))
        .containsOnly(5_000_000L);
    assertThat(other.facts().get("runnerUpCost")).isEqualTo(3 * 12.0 / 2);

    assertThat(paper.node("1").command(ofStream).toText()).contains("does not leave this node");
    assertThat(paper.node("S").command(toD.with("proto", "icmp")).facts().get("traffic"))
        .isEqualTo("best effort");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{ FLOW, rate = 0 }                      | slca.reservations.rate: 0 bit/s cannot be reserved",
        "{ FLOW }                                | slca.reservations.rate: a value is missing",
        "{ FLOW, rate = 1M, dport = 70000 }      | slca.reservations.dport: \"70000\" is not a port",
        "{ FLOW, rate = 1M, prority = 1 }        | did you mean \"priority\"",
        "{ FLOW, rate = 1M }, { FLOW, rate = 2M} | is reserved twice"
      })
  void mistakesInTheFileAreNamed(String entries, String complaint) {
    String flow = "from = 10.77.0.1, to = 10.77.0.6, proto = UDP";
    paper
        .node("S")
        .reconfigure(
            PaperMesh.MODE + "slca.reservations = [" + entries.replace("FLOW", flow) + "]");

    assertThatThrownBy(paper::start)
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining(complaint);
  }

  private void assertRefused(Request request, int exitCode, String reason) {
    VirtualNode node = paper.node("S");
    ForwardingState before = node.forwarding();
    int known = paper.reservations("D").size();

    assertThatThrownBy(() -> node.command(request))
        .hasMessageContaining(reason)
        .isInstanceOfSatisfying(
            Refusal.class, refusal -> assertThat(refusal.exitCode()).isEqualTo(exitCode));

    assertThat(paper.run(0.5).reservations("D")).hasSize(known);
    assertThat(node.forwarding()).isEqualTo(before);
  }
}
