package weft.core.router;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.core.router.Meshes.address;
import static weft.core.router.Meshes.connected;
import static weft.core.router.Meshes.nodes;
import static weft.core.router.Meshes.seconds;
import static weft.core.router.Meshes.timeUntil;
import static weft.core.router.Meshes.total;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import weft.core.net.Prefix;
import weft.core.net.Rate;
import weft.core.net.Scope;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;

/** Forty nodes, eight by five with diagonals, that share 2 Mbit/s and lose a fifth of all. */
class CrowdTest {
  private static final Rate CHANNEL = Rate.mbit(2);
  private static final double A_TENTH = CHANNEL.bitsPerSecond() / 10.0;

  private final VirtualMesh mesh = new VirtualMesh(1);
  private final SharedChannel channel = new SharedChannel(mesh, 1, CHANNEL, 0.2);

  private List<VirtualNode> crowd(String configuration) {
    List<VirtualNode> n = nodes(mesh, 40, configuration);
    for (int i = 0; i < n.size(); i++) {
      for (int j = 0; j < i; j++) {
        if (Math.abs(i % 8 - j % 8) <= 1 && i / 8 - j / 8 <= 1) {
          channel.link(n.get(i).radio("wlan0", ""), n.get(j).radio("wlan0", ""));
        }
      }
    }
    mesh.start().run(seconds(20));
    assertThat(connected(mesh)).as("all pairs connected").isTrue();
    return n;
  }

  @Test
  void controlTrafficTakesUnderATenthOfTheChannelAndNewsStillTravelsAtOnce() {
    List<VirtualNode> n = crowd("");
    for (int window = 0; window < 3; window++) {
      assertThat(channel.offeredOver(20)).isLessThan(A_TENTH);
      assertThat(connected(mesh)).isTrue();
    }
    assertThat(total(mesh, "links.down")).isZero();
    n.get(0).reconfigure("announce = [\"10.80.1.0/24\"]");
    timeUntil(mesh, 2, () -> mesh.walk(n.get(39), address("10.80.1.1")).delivered());
  }

  @Test
  void lossThatNeverSettlesCostsNoMore() {
    crowd("");
    double offered = 0;
    for (int spell = 0; spell < 6; spell++) {
      channel.loss(spell % 2 == 0 ? 0.4 : 0.05);
      offered += channel.offeredOver(15) / 6;
    }
    assertThat(offered).isLessThan(A_TENTH);
    assertThat(connected(mesh)).isTrue();
  }

  @Test
  void itRecoversFromAMinuteWithoutAir() {
    crowd("");
    channel.rate(new Rate(10_000));
    assertThat(channel.offeredOver(60)).isLessThan(CHANNEL.bitsPerSecond() / 2.0);
    assertThat(total(mesh, "links.down")).isPositive();
    channel.rate(CHANNEL);
    mesh.run(seconds(60));
    assertThat(connected(mesh)).isTrue();
    assertThat(channel.offeredOver(30)).isLessThan(A_TENTH);
  }

  @Test
  void nodesThatAllChangeEverySecondShareOneBudget() {
    List<VirtualNode> n = crowd("");
    long before = 0;
    for (int second = 0; second < 40; second++) {
      before = second == 20 ? total(mesh, "advertisements.sent") : before;
      for (int i = 0; i < n.size(); i++) {
        Scope prefix = Scope.of(Prefix.parse("10." + (100 + second) + "." + i + ".0/24"));
        n.get(i).tell(router -> router.announceAlso(Set.of(prefix), Set.of()));
      }
      mesh.run(seconds(1));
    }
    // Urgent news has 6 floods a second, and drifting figures 0.5.
    assertThat(total(mesh, "advertisements.sent") - before).isBetween(20L, 130L);
    Scope last = Scope.of(Prefix.parse("10.139.0.0/24"));
    timeUntil(mesh, 15, () -> n.get(39).forwarding().routes(0).containsKey(last));
  }

  @Test
  void aNodeThatFetchesTheDatabaseDoesNotFloodItAgain() {
    List<VirtualNode> n = crowd("");
    n.get(19).powerOff();
    mesh.run(seconds(90));
    n.get(19).start();
    assertThat(channel.offeredOver(10)).isLessThan(2 * A_TENTH);
    assertThat(connected(mesh)).isTrue();
  }
}
