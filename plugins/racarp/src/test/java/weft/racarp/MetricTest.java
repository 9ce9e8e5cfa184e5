package weft.racarp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.core.virtual.VirtualLink;
import weft.core.wire.Ports;

class MetricTest {
  /** The nine nodes of figure 9, with three paths of three hops; A-D-G-I is made the fastest. */
  @Test
  void ofPathsWithEqualHopsTheLowestEpdWins() {
    Scene scene = new Scene();
    for (String link :
        List.of("AB2", "BC1", "BF5", "AD3", "DF5", "DG1", "DE2", "EH3", "FI2", "GI2", "HI1")) {
      scene.link(link.substring(0, 1), link.substring(1, 2), 1, link.charAt(2) - '0');
    }
    assertThat(scene.start().find("A", "I")).isEqualTo("A D G I");
    Report report = scene.explain("A", "I");
    assertThat((Double) report.facts().get("epdMs")).isCloseTo(6, within(0.2));
    assertThat((Double) report.facts().get("runnerUpEpdMs")).isCloseTo(9, within(0.2));
    assertThat(report.table("path"))
        .extracting(row -> Math.round((Double) row.get("eldMs")))
        .containsExactly(3L, 1L, 2L);
  }

  @Test
  void aLongerPathBeatsASlowLinkWhichStaysAsTheBackup() {
    Scene scene = slowShortCut("");
    assertThat(scene.find("a", "d")).isEqualTo("a b c d");
    assertThat(scene.node("a").command(Request.of("show routes")).table("paths"))
        .extracting(row -> row.get("state") + " " + row.get("hops"))
        .containsExactly("active 3", "backup 1");
  }

  @Test
  void theHopMetricOfD2carpTakesTheSlowLink() {
    assertThat(slowShortCut("racarp { metric = hops, avoid-regions = off }").find("a", "d"))
        .isEqualTo("a d");
  }

  private static Scene slowShortCut(String settings) {
    Scene scene = new Scene(1, settings).chain("abcd");
    scene.link("a", "d", 1, 10);
    return scene.start();
  }

  @Test
  void aLongerPathBeatsALossyLink() {
    Scene scene = new Scene().chain("abc");
    // 3 of 5 each way is the paper's ETX of 2.78. Loss is counted by OLSR's packet numbers.
    scene
        .link("a", "c", 1)
        .only(
            datagram ->
                datagram.port() != Ports.OLSR || datagram.payload().buffer().getChar(2) % 5 >= 2);
    assertThat(scene.start().find("a", "c")).isEqualTo("a b c");
    assertThat(scene.explain("a", "c").table("runnerUp")).hasSize(1);
  }

  @Test
  void aFasterPathBeyondTheFirstRingIsFound() {
    Scene scene = new Scene().chain("abcdefg");
    scene.link("a", "g", 1, 20);
    assertThat(scene.start().find("a", "g")).isEqualTo("a b c d e f g");
  }

  @Test
  void aRouteInUseLeavesALinkThatTurnsSlow() {
    Scene scene = new Scene(1, "racarp.paths = 1").chain("ab").chain("axyc");
    VirtualLink link = scene.link("b", "c", 1);
    scene.start().stream("a", "c");
    scene.run(1);
    assertThat(scene.path("a", "c")).isEqualTo("a b c");
    link.delay(Duration.ofMillis(30));
    scene.run(20);
    assertThat(scene.path("a", "c")).isEqualTo("a x y c");
  }

  @Test
  void aFlowDoesNotFleeTheDelayThatItCauses() {
    Scene scene = new Scene();
    Map<String, VirtualLink> sides =
        Map.of("a b d", scene.link("a", "b", 1, 2), "a c d", scene.link("a", "c", 1, 2));
    scene.chain("bd").chain("cd").start();
    scene.mesh.stream(scene.node("a"), scene.packet("a", "d").withSize(1500), Duration.ofMillis(2));
    scene.run(1);
    String first = scene.path("a", "d");
    sides.get(first).delay(Duration.ofMillis(30));
    scene.clear();
    scene.run(30);
    assertThat(scene.walks)
        .isNotEmpty()
        .allMatch(walk -> String.join(" ", walk.names()).equals(first));
    assertThat(scene.requests()).isEmpty();
  }

  /** Against Floyd-Warshall over the links' delays times their cost factors. */
  @Property(tries = 40, seed = "7")
  void onRandomMeshesThePathHasTheLowestEpd(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int size = 9;
    Scene scene = new Scene(seed, "racarp.search.ttl-start = 35");
    double[][] cost = new double[size][size];
    Map<String, Double> direct = new HashMap<>();
    for (int i = 0; i < size; i++) {
      Arrays.fill(cost[i], 1e9);
      cost[i][i] = 0;
      // The dear channel makes the first copy of a request a poor guide.
      scene.node("n" + i).radio("ch6", "channel = 6, cost-factor = 4");
    }
    for (int i = 1; i < size; i++) {
      for (int j = 0; j < i; j++) {
        if (j == i - 1 || random.nextInt(4) == 0) {
          boolean dear = random.nextBoolean();
          int millis = random.nextInt(1, 6);
          scene.link("n" + i, "n" + j, dear ? 6 : 1, millis);
          cost[i][j] = dear ? 4 * millis : millis;
          cost[j][i] = cost[i][j];
          direct.put("n" + i + "n" + j, cost[i][j]);
          direct.put("n" + j + "n" + i, cost[i][j]);
        }
      }
    }
    for (int via = 0; via < size; via++) {
      for (double[] from : cost) {
        for (int to = 0; to < size; to++) {
          from[to] = Math.min(from[to], from[via] + cost[via][to]);
        }
      }
    }
    scene.mesh.start().run(Duration.ofSeconds(8));
    String[] path = scene.find("n0", "n8").split(" ");
    double total = 0;
    for (int i = 1; i < path.length; i++) {
      total += direct.get(path[i - 1] + path[i]);
    }
    assertThat(total).isBetween(cost[0][8], cost[0][8] * 1.04);
  }
}
