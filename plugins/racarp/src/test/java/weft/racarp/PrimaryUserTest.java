package weft.racarp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.Target;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.core.spectrum.Reading;
import weft.core.time.Nanos;
import weft.core.virtual.VirtualInterface;
import weft.core.virtual.Walk;
import weft.racarp.wire.Message.RouteError;
import weft.racarp.wire.Message.RouteReply;
import weft.racarp.wire.Message.RouteRequest;

/** Figures 10 and 11 of the paper. Its channels 1 and 2 are 1 and 6 here, which do not overlap. */
class PrimaryUserTest {
  private static final String BEST = "1 ch1 2 ch6 4";

  private static Scene figure11() {
    Scene scene = new Scene();
    scene.link("1", "2", 1, 1);
    scene.link("1", "2", 6, 1.5);
    scene.link("2", "4", 1, 1.5);
    scene.link("2", "4", 6, 1);
    scene.link("1", "3", 6, 2);
    scene.link("3", "4", 1, 2);
    scene.start().stream("1", "4");
    scene.stream("4", "1").after(100 * Nanos.MILLISECOND);
    return scene;
  }

  private static void primary(Scene scene, String node, String radio, boolean active) {
    scene.node(node).report(radio, new Reading.Primary(active));
  }

  @Test
  void figure11SwitchesChannelThenPathAndReturnsWithoutADiscovery() {
    Scene scene = figure11();
    // Long enough for the backups to expire, were they not leased.
    scene.run(40);
    assertThat(scene.channels("1", "4")).isEqualTo(BEST);
    scene.clear();

    primary(scene, "2", "ch1", true);
    scene.run(0.005);
    assertThat(scene.channels("1", "4")).isEqualTo("1 ch6 2 ch6 4");
    assertThat(scene.channels("4", "1")).isEqualTo("4 ch6 2 ch6 1");
    primary(scene, "2", "ch6", true);
    scene.run(0.005);
    assertThat(scene.channels("1", "4")).isEqualTo("1 ch6 3 ch1 4");
    assertThat(scene.channels("4", "1")).isEqualTo("4 ch1 3 ch6 1");
    assertThat(scene.explain("1", "4").table("paths"))
        .extracting(row -> row.get("state"))
        .containsExactly("active", "disabled", "disabled");

    scene.run(45);
    primary(scene, "2", "ch1", false);
    primary(scene, "2", "ch6", false);
    scene.run(3);
    assertThat(scene.channels("1", "4")).isEqualTo(BEST);
    assertThat(scene.channels("4", "1")).isEqualTo("4 ch6 2 ch1 1");
    assertThat(scene.explain("1", "4").table("paths"))
        .extracting(row -> row.get("state"))
        .containsExactly("active", "backup", "backup");
    assertThat(scene.requests()).isEmpty();
    assertThat(scene.sent(RouteError.class, true)).isNotEmpty();
    assertThat(scene.sent(RouteRequest.class, true)).isNotEmpty();
    assertThat(scene.sent(RouteReply.class, true)).isNotEmpty();
    assertThat(scene.walks.stream().filter(walk -> !walk.delivered())).hasSizeLessThanOrEqualTo(4);
  }

  @Test
  void theKernelHoldsEveryChannelAndPathAsABackup() {
    Scene scene = figure11();
    scene.run(1);
    assertThat(
            scene
                .node("1")
                .forwarding()
                .routes(ForwardingState.BASE)
                .get(Scope.of(Prefix.host(scene.address("4")))))
        .isEqualTo(
            new Target.Via(
                List.of(new NextHop("ch1", scene.address("2"))),
                List.of(
                    new NextHop("ch6", scene.address("2")),
                    new NextHop("ch6", scene.address("3")))));
  }

  @Test
  void aChannelWithAnActivePrimaryUserCarriesNothing() {
    Scene scene = figure11();
    scene.run(1);
    primary(scene, "2", "ch1", true);
    scene.run(0.01);
    scene.clear();
    scene.find("2", "10.77.9.9");
    scene.run(35);
    VirtualInterface silenced = scene.node("2").radio("ch1");
    assertThat(scene.sent)
        .isNotEmpty()
        .noneMatch(one -> one.from().equals(silenced))
        .noneMatch(
            one ->
                one.from().name().equals("ch1")
                    && one.datagram().peer().equals(silenced.address()));
    assertThat(scene.walks).noneMatch(walk -> walk.egress().contains(silenced));
  }

  @Test
  void aPathReturnsThroughRelaysWhoseRoutesHaveExpiredMeanwhile() {
    Scene scene = new Scene().chain("sabcd");
    scene.link("s", "x", 6, 3);
    scene.link("x", "d", 6, 3);
    scene.start().stream("s", "d");
    scene.run(1);
    assertThat(scene.path("s", "d")).isEqualTo("s a b c d");
    scene.clear();
    primary(scene, "b", "ch1", true);
    // A packet that is under way meets the broken route at a, which must not search for it.
    scene.run(0.0003);
    scene.send("s", "d");
    assertThat(scene.walks).last().matches(walk -> walk.outcome() == Walk.Outcome.CAPTURED);
    scene.run(0.01);
    assertThat(scene.path("s", "d")).isEqualTo("s x d");
    scene.run(45);
    primary(scene, "b", "ch1", false);
    scene.run(3);
    assertThat(scene.path("s", "d")).isEqualTo("s a b c d");
    assertThat(scene.requests()).isEmpty();
  }

  @Test
  void withOneChannelThePathGoesAroundARegion() {
    assertThat(region("").find("s", "d")).isEqualTo("s x y d");
  }

  @Test
  void d2carpGoesThroughARegion() {
    assertThat(region("racarp { metric = hops, avoid-regions = off }").find("s", "d"))
        .isEqualTo("s r d");
  }

  private static Scene region(String settings) {
    Scene scene = new Scene(1, settings).chain("srd").chain("sxyd").start();
    scene.node("r").report("ch1", new Reading.Region(true));
    scene.run(0.1);
    return scene;
  }

  @Test
  void withTwoChannelsThePathCrossesARegionOnTheOther() {
    Scene scene = region("");
    scene.link("s", "r", 6);
    scene.link("r", "d", 6);
    scene.run(15);
    scene.find("s", "d");
    assertThat(scene.channels("s", "d")).isEqualTo("s ch6 r ch6 d");
    assertThat(scene.explain("r", "d").table("paths"))
        .extracting(row -> row.get("interface"))
        .containsExactly("ch6");
  }

  @Test
  void aPathLeavesARegionThatIsReportedLaterAndReturnsWhenItEnds() {
    Scene scene = new Scene().chain("srd").chain("sxyd").start();
    scene.stream("s", "d");
    scene.run(1);
    scene.node("r").report("ch1", new Reading.Region(true));
    scene.run(0.01);
    assertThat(scene.path("s", "d")).isEqualTo("s x y d");
    scene.run(45);
    scene.node("r").report("ch1", new Reading.Region(false));
    scene.run(1);
    assertThat(scene.path("s", "d")).isEqualTo("s r d");
  }
}
