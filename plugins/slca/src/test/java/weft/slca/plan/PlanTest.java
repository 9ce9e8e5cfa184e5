package weft.slca.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.slca.plan.Sketch.address;
import static weft.slca.plan.Sketch.bestEffort;
import static weft.slca.plan.Sketch.hops;
import static weft.slca.plan.Sketch.udp;
import static weft.slca.plan.Sketch.walk;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import weft.core.forwarding.Flow;
import weft.core.net.Address;
import weft.core.net.LinkMetrics;
import weft.core.net.Prefix;
import weft.core.net.Rate;
import weft.core.net.Scope;
import weft.slca.reservation.Conversation;

class PlanTest {
  private static final int S = 0;
  private static final int D = 5;
  private static final String NAMES = "S1234D";

  /** Figure 1 of the paper. */
  private final Sketch paper =
      new Sketch(6)
          .link(S, 1, 5)
          .link(1, 3, 6)
          .link(3, D, 5)
          .link(S, 2, 7)
          .link(2, 4, 7)
          .link(4, D, 7);

  /** Two ways from 0 to 3, the one through 1 a little better; 4 and 5 hang behind 3. */
  private final Sketch diamond =
      new Sketch(6)
          .link(0, 1, 10)
          .link(1, 3, 10)
          .link(0, 2, 8)
          .link(2, 3, 8)
          .link(3, 4, 100)
          .link(3, 5, 100);

  @Test
  void bestEffortTakesTheNextHopsOfThePapersFigure3() {
    List<Plan> plans = paper.reserve(S, D, 5, 0).plans();

    List<String> table =
        IntStream.range(0, 6)
            .mapToObj(
                from ->
                    IntStream.range(0, 6)
                        .mapToObj(
                            to ->
                                from == to
                                    ? "-"
                                    : "" + NAMES.charAt(bestEffort(plans, from, to).get(0).to()))
                        .collect(Collectors.joining()))
            .toList();

    assertThat(table).containsExactly("-12121", "S-S333", "SS-S44", "111-DD", "2D2D-D", "33434-");
  }

  @Test
  void theReservedFlowKeepsTheBestPathInBothDirections() {
    assertThat(hops(bestEffort(paper.plans(), S, D))).containsExactly(2, 4, D);

    List<Plan> plans = paper.reserve(S, D, 5, 0).plans();
    Flow flow = paper.reservations.get(0).conversation().flow();

    assertThat(hops(walk(plans, S, flow))).containsExactly(2, 4, D);
    assertThat(hops(walk(plans, D, flow.reversed()))).containsExactly(4, 2, S);
  }

  @Test
  void aLinkCostsWhatEquation3Says() {
    LinkMetrics halfLost = new LinkMetrics(255, 128, 100, 10_000_000, 0, 0);
    Sketch pair =
        new Sketch(3).link(0, 1, halfLost, halfLost, true).link(1, 2, 10).reserve(0, 1, 3, 0);
    Plan plan = pair.load(pair.along(0, 1), 1, 1, 2).plan(0);

    double seconds = (255.0 / 128) * 1500 * 8 / (10e6 - 2e6 - 3e6);

    assertThat(plan.seenBy(Prefix.host(address(2))).cost(pair.arcs.get(0)))
        .isEqualTo(Math.round(seconds * 1e9));
  }

  @Test
  void eachReservationGetsWhatTheEarlierOnesLeave() {
    List<Grant> grants =
        paper.reserve(S, D, 5, 0).reserve(S, D, 4, 0).reserve(S, D, 3, 0).plan(1).grants();

    assertThat(grants)
        .extracting(Grant::state)
        .containsExactly(Grant.State.ACTIVE, Grant.State.ACTIVE, Grant.State.DEGRADED);
    assertThat(grants.get(1).nodes()).containsExactly(S, 1, 3, D);
    assertThat(grants.get(2).nodes()).containsExactly(S, 2, 4, D);
    assertThat(grants.get(2).freeBps()).isEqualTo(2_000_000);
  }

  @Test
  void aHigherPriorityIsServedBeforeAnEarlierReservation() {
    List<Grant> grants = paper.reserve(S, D, 6, 0).reserve(D, S, 6, 1).plan(S).grants();

    assertThat(grants)
        .extracting(grant -> grant.reservation().terms().priority())
        .containsExactly(1, 0);
    assertThat(grants)
        .extracting(Grant::state)
        .containsExactly(Grant.State.ACTIVE, Grant.State.DEGRADED);
  }

  @Test
  void aDearerPathThatHasTheBandwidthBeatsACheaperOneThatLacksIt() {
    Sketch triangle = new Sketch(3).link(0, 2, 4).link(0, 1, 7).link(1, 2, 7).reserve(0, 2, 5, 0);

    assertThat(triangle.plan(0).grants().get(0).nodes()).containsExactly(0, 1, 2);
  }

  @Test
  void anOverFullLinkIsDearButUsable() {
    Sketch ring = new Sketch(4).link(0, 1, 100).link(1, 2, 1).link(2, 0, 1).link(1, 3, 100);
    List<Plan> plans = ring.reserve(0, 3, 500, 0).plans();

    assertThat(hops(bestEffort(plans, 0, 3))).containsExactly(2, 1, 3);
  }

  @Test
  void reservationsPastTheBoundAndSecondOnesForAFlowTakeNothing() {
    paper.policy = new Policy(2, 50);
    Conversation first = paper.reserve(S, D, 1, 0).reservations.get(0).conversation();
    Plan plan =
        paper.reserve(D, first.reversed(), 1, 0, 0).reserve(S, 2, 1, 0).reserve(S, 2, 1, 0).plan(S);

    assertThat(plan.grants())
        .extracting(Grant::state)
        .containsExactly(
            Grant.State.ACTIVE, Grant.State.DUPLICATE, Grant.State.ACTIVE, Grant.State.OVER_LIMIT);
    assertThat(plan.seenBy(Prefix.host(address(D))).reservedBps(paper.along(S, 2).get(0)))
        .isEqualTo(2_000_000);
  }

  @Test
  void hostsBehindNodesReachTheNearestOfSeveralGateways() {
    Conversation upload = udp(Address.parse("192.0.2.9"), Address.parse("10.80.1.5"), 9);
    List<Plan> plans =
        paper
            .announce("0.0.0.0/0", 3, 4)
            .announce("10.80.1.0/24", S)
            .reserve(1, upload, 5, 0, 0)
            .plans();

    assertThat(hops(walk(plans, 4, upload.flow()))).containsExactly(2, S);
    assertThat(hops(walk(plans, S, upload.flow().reversed()))).containsExactly(2, 4);
  }

  @Test
  void ipv6KeepsToLinksThatCarryItAndToTheGatewayOfItsSource() {
    LinkMetrics fast = LinkMetrics.clean(Rate.mbit(100));
    Conversation upload = udp(Address.parse("2001:db8:1::5"), Address.parse("2001:db8:9::9"), 9);
    Plan plan =
        paper
            .link(S, D, fast, fast, false)
            .announce("2001:db8:1::/64", S)
            .announce("::/0 from 2001:db8:2::/48", 1)
            .announce("::/0 from 2001:db8:1::/48", D)
            .reserve(S, upload, 5, 0, 0)
            .plan(S);

    assertThat(plan.grants().get(0).nodes()).containsExactly(S, 2, 4, D);
    assertThat(plan.bestEffort().get(Scope.parse("::/0 from 2001:db8:1::/48")).to()).isEqualTo(1);
  }

  @Test
  void trafficAvoidsOlderTrafficButNeverItsOwnLoadOrThatOfYounger() {
    diamond.load(diamond.along(0, 1, 3), 5, 1, 10).load(diamond.along(0, 1, 3), 4, 2, 10);
    List<Plan> plans = diamond.plans();

    assertThat(hops(bestEffort(plans, 0, 5))).containsExactly(1, 3, 5);
    assertThat(hops(bestEffort(plans, 0, 4))).containsExactly(2, 3, 4);
    assertThat(hops(bestEffort(plans, 0, 3))).containsExactly(2, 3);
  }

  @Test
  void aReservationTakesTheBestPathWhateverItsLoad() {
    Plan plan = diamond.load(diamond.along(0, 1, 3), 5, 1, 10).reserve(0, 4, 9, 0).plan(0);

    assertThat(plan.grants().get(0).nodes()).containsExactly(0, 1, 3, 4);
    assertThat(plan.grants().get(0).state()).isEqualTo(Grant.State.ACTIVE);
  }

  @Test
  void allBestEffortAvoidsWhatAReservedFlowSendsBeyondItsRate() {
    diamond.reserve(0, 4, 1, 0).load(diamond.along(0, 1, 3), 5, 1, 1);
    assertThat(hops(bestEffort(diamond.plans(), 0, 5))).containsExactly(1, 3, 5);

    diamond.load(diamond.along(0, 1, 3), null, 0, 4);
    assertThat(hops(bestEffort(diamond.plans(), 0, 5))).containsExactly(2, 3, 5);
  }

  @Test
  void tcpThatFillsTheOtherPathPushesNothingOntoTheReservedOne() {
    List<Plan> plans = paper.reserve(S, D, 5, 0).load(paper.along(S, 1, 3, D), D, 1, 5).plans();

    assertThat(hops(bestEffort(plans, S, D))).containsExactly(1, 3, D);
    assertThat(hops(bestEffort(plans, S, 3))).containsExactly(1, 3);
  }
}
