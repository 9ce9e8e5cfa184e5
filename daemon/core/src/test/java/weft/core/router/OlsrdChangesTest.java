package weft.core.router;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.core.router.Meshes.address;
import static weft.core.router.Meshes.seconds;
import static weft.core.router.Meshes.timeUntil;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import weft.core.net.Prefix;
import weft.core.time.Nanos;
import weft.core.virtual.VirtualNode;
import weft.core.wire.Hna;
import weft.core.wire.Layout;
import weft.core.wire.Message;
import weft.core.wire.Tc;

/** What a change at a Weft node does to the routes of the olsrd nodes around it. */
class OlsrdChangesTest {
  private static final Prefix SHARED = Prefix.parse("10.80.1.0/24");
  private static final Prefix KEPT = Prefix.parse("10.80.2.0/24");
  private static final String BOTH = "announce = [\"" + SHARED + "\", \"" + KEPT + "\"]";
  private static final String ONE = "announce = [\"" + KEPT + "\"]";

  /** The ways in which a daemon can come to run with another configuration. */
  enum Way {
    RELOAD(node -> {}),
    RESTART(node -> node.suspend(seconds(30))),
    KILL(VirtualNode::kill),
    KILL_AND_LOSE_THE_STATE(
        node -> {
          node.kill();
          node.forget();
        });

    @SuppressWarnings("ImmutableEnumChecker")
    private final Consumer<VirtualNode> ending;

    Way(Consumer<VirtualNode> ending) {
      this.ending = ending;
    }

    void configure(VirtualNode node, String configuration) {
      ending.accept(node);
      node.reconfigure(configuration);
      if (!node.running()) {
        node.start();
      }
    }
  }

  /** A Weft gateway, two olsrd nodes and an olsrd gateway in a line. */
  private static MixedMesh gateways(int seed, boolean aliased) {
    MixedMesh m = new MixedMesh(seed, "WOOO", Layout.ETX_FF).line();
    String id = "\nrouter-id = \"" + m.node(0).address() + "\"";
    m.node(0).reconfigure(BOTH + id);
    if (aliased) {
      m.node(0).radio("wlan0").address(address("10.77.1.1"));
    }
    m.olsrd(3).networks.add(SHARED);
    m.start(60);
    assertThat(m.path(1, SHARED)).containsExactly(1, 0);
    return m;
  }

  private static boolean loops(MixedMesh m, int from, Prefix to) {
    List<Integer> path = m.path(from, to);
    return path.stream().distinct().count() < path.size();
  }

  @ParameterizedTest
  @EnumSource(Way.class)
  void aDroppedPrefixLeavesOlsrdOnceAndTheOthersStay(Way way) {
    for (int seed = 1; seed <= 5; seed++) {
      MixedMesh m = gateways(seed, false);
      way.configure(m.node(0), ONE);
      assertThat(m.secondsOf(() -> !m.reaches(3, KEPT, 0), 16)).isZero();
      assertThat(m.secondsOf(() -> !m.reaches(0, SHARED, 3), 60)).isZero();
    }
  }

  /** olsrd computes routes at most once a second, so no withdrawal can act sooner for sure. */
  @Test
  void aReloadLoopsForAboutOneComputationOfOlsrd() {
    double sum = 0;
    for (int seed = 1; seed <= 20; seed++) {
      MixedMesh m = gateways(seed, false);
      m.node(0).reconfigure(ONE);
      sum += m.secondsOf(() -> loops(m, 0, SHARED), 30);
    }
    assertThat(sum / 20).isLessThan(2);
  }

  @ParameterizedTest
  @EnumSource(names = {"RELOAD", "RESTART", "KILL"})
  void aWithdrawalFromAnAliasGetsPastTheFirstOlsrd(Way way) {
    for (int seed = 1; seed <= 5; seed++) {
      MixedMesh m = gateways(seed, true);
      m.olsrd(3).networks.clear();
      m.olsrd(3).flood(Message.LQ_TC, Tc.goodbye(1).encode());
      way.configure(m.node(0), ONE + "\nrouter-id = \"" + m.node(0).address() + "\"");
      m.mesh.run(seconds(30));
      assertThat(m.path(3, SHARED)).containsExactly(3);
      assertThat(m.path(3, KEPT)).containsExactly(3, 2, 1, 0);
    }
  }

  @Test
  void aRestartWithdrawsAsSoonAsItsLinksAreBack() {
    MixedMesh m = gateways(1, false);
    Way.RESTART.configure(m.node(0), ONE);
    timeUntil(m.mesh, 6, () -> m.reaches(1, SHARED, 3));
  }

  @Test
  void aRestartThatChangesNothingErasesNothing() {
    MixedMesh m = gateways(1, false);
    m.olsrd(1).heard.clear();
    Way.RESTART.configure(m.node(0), BOTH);
    assertThat(m.secondsOf(() -> !m.connected(), 60)).isZero();
    assertThat(m.olsrd(1).heard(m.node(0).address(), Message.LQ_TC))
        .isNotEmpty()
        .noneMatch(tc -> Tc.decode(tc.body()).isGoodbye());
  }

  @ParameterizedTest
  @ValueSource(strings = {"WOWOWOW", "WOOWOOW", "WWOOOWW", "WOOOOOW", "WOWOOWOOWOW"})
  void aNewLinkBetweenWeftNodesCausesNoLoop(String ring) {
    for (int seed = 1; seed <= 5; seed++) {
      MixedMesh m = new MixedMesh(seed, ring, Layout.ETX_FF).line().start(90);
      int last = m.size() - 1;
      m.link(0, last);
      assertThat(m.secondsOf(() -> !m.connected(), 40)).isZero();
      assertThat(m.path(1, m.host(last - 1))).containsExactly(1, 0, last, last - 1);
    }
  }

  @Test
  void olsrdUsesANewWeftNodeWithoutWaitingForItsNextTc() {
    MixedMesh m = new MixedMesh(1, "OWW", Layout.ETX_FF).link(0, 1).start(60);
    m.link(1, 2);
    timeUntil(m.mesh, 10, () -> m.reaches(1, m.host(2), 2));
    m.mesh.run(seconds(0.5));
    assertThat(m.olsrd(0).heard(m.node(1).address(), Message.LQ_TC))
        .filteredOn(tc -> Tc.decode(tc.body()).edges().size() == 2)
        .hasSize(2);
    timeUntil(m.mesh, 3.5, m::connected);
  }

  @Test
  void aRestartWaitsForTheNodesBeyondTheFisheyesReach() {
    MixedMesh m = new MixedMesh(1, "W" + "O".repeat(19), Layout.ETX_FF).line().start(300);
    for (int restart = 0; restart < 4; restart++) {
      Way.RESTART.configure(m.node(0), "");
      assertThat(m.secondsOf(() -> !m.reaches(0, m.host(19), 19), 70)).isZero();
    }
  }

  @Test
  void aNetworkIsHandedOnForNoLongerThanItHasLeft() {
    MixedMesh m = new MixedMesh(1, "OWW", Layout.ETX_FF).line().start(30);
    m.node(2).stop();
    FakeOlsrd olsrd = m.olsrd(0);
    Hna hna = new Hna(List.of(SHARED));
    olsrd.send(new Message(Message.HNA, 20 * Nanos.SECOND, olsrd.address(), 9, 0, 1, hna.encode()));
    m.mesh.run(seconds(5));
    m.node(2).start();
    timeUntil(m.mesh, 5, () -> m.reaches(2, SHARED, 0));
    m.mesh.run(seconds(15));
    assertThat(m.path(2, SHARED)).containsExactly(2);
  }

  @Test
  void aNetworkThatAGoodbyeHasOvertakenStaysGone() {
    MixedMesh m = new MixedMesh(1, "OW", Layout.ETX_FF).line().start(30);
    FakeOlsrd olsrd = m.olsrd(0);
    long validity = 288 * Nanos.SECOND;
    Hna hna = new Hna(List.of(SHARED));
    olsrd.send(
        new Message(Message.LQ_TC, validity, olsrd.address(), 9, 0, 1101, Tc.goodbye(9).encode()));
    olsrd.send(new Message(Message.HNA, validity, olsrd.address(), 9, 0, 1100, hna.encode()));
    m.mesh.run(seconds(20));
    assertThat(m.connected()).isTrue();
    assertThat(m.path(1, SHARED)).containsExactly(1);
  }

  @Test
  void aRestartedWeftNodeLearnsTheModeOfOneBehindOlsrd() {
    MixedMesh m = new MixedMesh(1, "WOW", Layout.ETX_FF).line();
    m.node(2).reconfigure("mode = ett");
    m.start(100);
    Way.RESTART.configure(m.node(0), "");
    timeUntil(
        m.mesh,
        60,
        () ->
            Meshes.show(m.node(0), "topology", "nodes").stream()
                .anyMatch(row -> "ett".equals(row.get("mode"))));
  }

  /** A ring, and a grid that is 20 nodes wide. */
  @ParameterizedTest
  @ValueSource(ints = {8, 40})
  void weftNodesBesideOneOlsrdSendLessThanOlsrdAlone(int size) {
    compareIdleTraffic(size, 70);
  }

  @Test
  @EnabledIfSystemProperty(named = "weft.large", matches = "true")
  void soDoTwoHundred() {
    compareIdleTraffic(200, 140);
  }

  private static void compareIdleTraffic(int size, int seconds) {
    double pure = idleTraffic("O".repeat(size), seconds);
    double mixed = idleTraffic("O" + "W".repeat(size - 1), seconds);
    System.out.printf("Measured: %d idle nodes: %.0f B/s each, olsrd %.0f%n", size, mixed, pure);
    assertThat(mixed).isLessThan(pure);
  }

  private static double idleTraffic(String kinds, int seconds) {
    MixedMesh m = new MixedMesh(1, kinds, Layout.ETX_FF);
    int size = m.size();
    if (size < 20) {
      m.line().link(0, size - 1);
    } else {
      IntStream.range(0, size).filter(n -> n % 20 > 0).forEach(n -> m.link(n - 1, n));
      IntStream.range(20, size).forEach(n -> m.link(n - 20, n));
    }
    for (int node = 0; node < size; node++) {
      m.node(node).reconfigure("name = node" + node + ", healing.route-pause = 10 s");
    }
    for (FakeOlsrd olsrd : m.standIns()) {
      olsrd.recording = false;
      olsrd.tables.routing = false;
    }
    // Long enough for olsrd to begin its fisheye.
    return m.start(150).idleTraffic(seconds);
  }
}
