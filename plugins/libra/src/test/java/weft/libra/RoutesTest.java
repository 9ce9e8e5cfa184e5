package weft.libra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.PacketEdit;
import weft.core.net.Address;
import weft.core.report.Report;
import weft.core.report.Request;

/** The paper's examples, and the cases that it leaves out. Its channel 2 is 6 here. */
class RoutesTest {
  private static Sketch figure6() {
    return new Sketch().radio("A", "B", 1, 54).radio("A", "B", 6, 32).radio("B", "C", 1, 54);
  }

  private static Sketch threeHops(int... channels) {
    Sketch sketch = new Sketch();
    for (int channel : channels) {
      double mbit = channel == 11 ? 48 : 54;
      sketch.radio("A", "B", channel, mbit).radio("B", "C", channel, mbit);
      sketch.radio("C", "D", channel, mbit);
    }
    return sketch;
  }

  /** IRU is 3 / 54 on channel 1 and 2 / 32 on channel 6, which C does not have. */
  @Test
  void figure6GivesThePapersEntries() {
    Domain domain = new Domain(figure6(), "");
    assertThat(domain.entry("A", "T+", "B")).isEqualTo("B, B, ch1");
    assertThat(domain.entry("A", "T+", "C")).isEqualTo("C, B, ch6");
    assertThat(domain.entry("B", "T(ch6)", "C")).isEqualTo("C, C, ch1");
  }

  /** Equal links whose rates are measured up to a quarter too low. */
  @ParameterizedTest
  @ValueSource(ints = {24, 96, 866})
  void channelsAlternateOnNearlyEqualLinksHoweverFastAnotherLinkIs(int fastestMbit) {
    Random random = new Random(1);
    for (int trial = 0; trial < 30; trial++) {
      Sketch sketch = new Sketch().radio("n0", "fast", 1, fastestMbit);
      int hops = 2 + trial % 3;
      for (int hop = 0; hop < hops; hop++) {
        for (int channel : List.of(36, 149)) {
          sketch.radio("n" + hop, "n" + (hop + 1), channel, 24 - 6 * random.nextDouble());
        }
      }
      assertThat(new Domain(sketch, "").way("n0", "n" + hops))
          .doesNotContainPattern("(ch\\d+) n\\d \\1");
    }
  }

  @Test
  void aChannelOfLessThanHalfTheRateIsNotWorthTheChange() {
    Sketch sketch = new Sketch().radio("A", "fast", 1, 866);
    sketch.radio("A", "B", 36, 24).radio("B", "C", 36, 24);
    sketch.radio("A", "B", 149, 11).radio("B", "C", 149, 11);
    assertThat(new Domain(sketch, "").way("A", "C")).isEqualTo("A ch36 B ch36 C");
  }

  @Test
  void figure4AvoidsTheCrowdedRelayForASlightlySlowerOne() {
    Sketch sketch = new Sketch().radio("A", "B", 1, 50).radio("B", "C", 1, 50);
    sketch.radio("A", "D", 1, 54).radio("D", "C", 1, 54);
    assertThat(new Domain(sketch, "").way("A", "C")).isEqualTo("A ch1 D ch1 C");

    sketch.radio("D", "E", 1, 54).radio("E", "F", 1, 54);
    assertThat(new Domain(sketch, "").way("A", "C")).isEqualTo("A ch1 B ch1 C");
  }

  @Test
  void aNodeHasThePapersNumberOfTables() {
    assertThat(new Domain(threeHops(1, 6, 11), "").state(1).tables().values())
        .extracting(ForwardingState.Table::name)
        .containsExactly("T+", "T(ch1)", "T(ch6)", "T(ch11)");
    assertThat(new Domain(threeHops(1, 6, 11), "two-hop = on").state(1).tables().values())
        .filteredOn(table -> table.name().startsWith("T2"))
        .hasSize((3 + 1) * 3 + 1);
  }

  @Test
  void onlyTheTwoHopFormTakesASlowerThirdChannel() {
    assertThat(new Domain(threeHops(1, 6, 11), "").way("A", "D")).doesNotContain("ch11");
    assertThat(new Domain(threeHops(1, 6, 11), "two-hop = on").way("A", "D").split(" "))
        .contains("ch1", "ch6", "ch11");
  }

  @Test
  void aSharedRadioChangesChannelOnlyAtEveryOtherHopAsInFigure10() {
    Sketch sketch = new Sketch();
    List<String> nodes = List.of("A", "B", "C", "D", "E", "F");
    for (int i = 1; i < nodes.size(); i++) {
      sketch.radio(nodes.get(i - 1), nodes.get(i), 1, 54);
      sketch.radio(nodes.get(i - 1), nodes.get(i), 6, 54);
    }
    nodes.forEach(node -> sketch.share(node, "ch1", "ch6"));
    assertThat(new Domain(sketch, "two-hop = on").way("A", "E"))
        .isIn("A ch1 B ch1 C ch6 D ch6 E", "A ch6 B ch6 C ch1 D ch1 E");
  }

  @Test
  void overlappingChannelsCountAsOne() {
    Sketch sketch = new Sketch().radio("A", "B", 1, 54);
    sketch.radio("B", "C", 3, 54).radio("B", "C", 6, 36);
    assertThat(new Domain(sketch, "").way("A", "C")).isEqualTo("A ch1 B ch6 C");
  }

  @Test
  void radiosThatKnowNoChannelAreToldApartByWhomTheyHear() {
    Sketch sketch = figure6();
    sketch.names().forEach(node -> sketch.withoutChannel(node, "ch1").withoutChannel(node, "ch6"));
    Domain domain = new Domain(sketch, "");
    assertThat(domain.way("A", "B")).isEqualTo("A ch1 B");
    assertThat(domain.way("A", "C")).isEqualTo("A ch6 B ch1 C");
  }

  @ParameterizedTest
  @ValueSource(strings = {"off", "on"})
  void aTripToANeighbourAndBackOnTwoOtherChannelsIsCut(String twoHop) {
    Sketch sketch = new Sketch().radio("A", "B", 1, 54).radio("B", "C", 1, 54);
    sketch.radio("B", "X", 6, 54).radio("B", "X", 11, 54);
    assertThat(new Domain(sketch, "w2 = 5, two-hop = " + twoHop).way("A", "C"))
        .isEqualTo("A ch1 B ch1 C");
  }

  @Test
  void aCableOrASwitchAtTheRelayDoesNotHideItsCsc() {
    Sketch sketch = figure6().wire("B", "X", "eth0", 1000);
    assertThat(new Domain(sketch, "").way("A", "C")).isEqualTo("A ch6 B ch1 C");

    sketch.wire("B", "Y", "eth0", 1000).wire("X", "Y", "eth0", 1000);
    assertThat(new Domain(sketch, "").way("A", "C")).isEqualTo("A ch6 B ch1 C");
  }

  @Test
  void aCableCostsNoCscAndIsRelayedOnWhereItMustBe() {
    Sketch sketch = new Sketch().radio("A", "B", 1, 54).radio("D", "E", 1, 54);
    sketch.wire("B", "hub", "wg0", 100).wire("hub", "D", "wg0", 100);
    Report report = new Domain(sketch, "").explain(0, Sketch.address(3), Request.of("explain"));
    assertThat(report.table("path"))
        .extracting(row -> row.get("toName"), row -> row.get("interferers"), row -> row.get("csc"))
        .containsExactly(
            tuple("B", 2, 0.0), tuple("hub", 0, 0.0), tuple("D", 0, 0.0), tuple("E", 2, 0.0));
  }

  @Test
  void theGatewayIsChosenByTheChannelThatAPacketCameOn() {
    Sketch sketch = new Sketch().radio("A", "R", 1, 54).radio("B", "R", 6, 54);
    sketch.radio("R", "G1", 1, 54).radio("R", "G6", 6, 54).announce("0.0.0.0/0", "G1", "G6");
    Domain domain = new Domain(sketch, "");
    assertThat(domain.way("A", "192.0.2.1")).isEqualTo("A ch1 R ch6 G6");
    assertThat(domain.way("B", "192.0.2.1")).isEqualTo("B ch6 R ch1 G1");
  }

  @Test
  void ipv6TakesTheSameWay() {
    Sketch sketch = figure6().announce("fd00::/64", "C");
    assertThat(new Domain(sketch, "").way("A", "fd00::1")).isEqualTo("A ch6 B ch1 C");
  }

  @Test
  void onlyTheStampsInUseAreLostToSenders() {
    Domain domain = new Domain(threeHops(1, 6), "two-hop = on, stamps = [11, 15, 19, 23]");
    Address to = Sketch.address(3);
    for (int dscp = 0; dscp < 64; dscp++) {
      assertThat(domain.send(0, PacketEdit.LOCAL, to, dscp).dscp())
          .isEqualTo(List.of(11, 15, 19).contains(dscp) ? 0 : dscp);
    }
  }

  @Test
  void aNodeWithMoreRadiosThanStampsStillDelivers() {
    Domain domain = new Domain(threeHops(1, 6, 11), "two-hop = on, stamps = [3, 7]");
    Domain.Trip trip = domain.send(0, PacketEdit.LOCAL, Sketch.address(3), 0);
    assertThat(trip.arcs()).hasSize(3);
    assertThat(trip.dscp()).isZero();
  }

  /** N = 3 and min ETT = 12000 / 54 µs, so α × IRU is 1 on channel 1 and 1.125 on channel 6. */
  @Test
  void explainPricesThePathAndTheRunnerUp() {
    Domain domain = new Domain(figure6(), "");
    Report report = domain.explain(0, Sketch.address(2), Request.of("explain"));
    assertThat(report.toText())
        .containsPattern("(?m)^cost +2.125$")
        .containsPattern("(?m)^runner up cost +2.500$")
        .containsPattern("\\(A\\).*\\(B\\) +6 .* 2 +0.750 ms +0.000 +1.125")
        .containsPattern("\\(B\\).*\\(C\\) +1 .* 3 +0.667 ms +0.500 +1.500");

    Request onChannel1 = Request.of("explain").with("ingress", "ch1");
    assertThat(domain.explain(1, Sketch.address(2), onChannel1).toText())
        .containsPattern("(?m)^table +T\\(ch1\\)$")
        .containsPattern("(?m)^cost +1.500$");
  }
}
