package weft.core.router;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static weft.core.router.Meshes.line;
import static weft.core.router.Meshes.nodes;
import static weft.core.router.Meshes.ping;
import static weft.core.router.Meshes.seconds;
import static weft.core.router.Meshes.settle;
import static weft.core.router.Meshes.show;
import static weft.core.router.Meshes.timeUntil;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.core.forwarding.TrafficSample;
import weft.core.net.Rate;
import weft.core.report.Row;
import weft.core.spectrum.Reading;
import weft.core.virtual.VirtualInterface;
import weft.core.virtual.VirtualLink;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;

class LinkFiguresTest {
  private final VirtualMesh mesh = new VirtualMesh(1);

  private static Row firstLink(VirtualNode node) {
    return show(node, "neighbors", "neighbors").get(0);
  }

  @Test
  void aDriversRateStandsUnlessTheLinkCarriesMore() {
    List<VirtualNode> n = nodes(mesh, 2, "mode = ett");
    line(mesh, n).get(0).rate(Rate.mbit(40));
    mesh.start();
    n.get(0).report("wlan0", new Reading.Stations(Map.of(n.get(1).address(), Rate.mbit(6))));
    n.get(1).report("wlan0", new Reading.Stations(Map.of(n.get(0).address(), Rate.mbit(65))));
    settle(mesh);
    assertThat((Long) firstLink(n.get(0)).get("rateBps"))
        .isCloseTo(40_000_000L, withinPercentage(2));
    assertThat(firstLink(n.get(0)).get("rateSource")).isEqualTo("packet-pair");
    assertThat(firstLink(n.get(1)).get("rateBps")).isEqualTo(65_000_000L);
    assertThat(firstLink(n.get(1)).get("rateSource")).isEqualTo("virtual");
  }

  @Test
  void aBusyLinksNewRateIsKnownWithinAboutAMinute() {
    List<VirtualNode> n = nodes(mesh, 2, "mode = ett");
    VirtualLink link = line(mesh, n).get(0).rate(Rate.mbit(40));
    settle(mesh);
    ping(mesh, n.get(0), n.get(1));
    link.rate(Rate.mbit(10));
    timeUntil(mesh, 65, () -> (Long) firstLink(n.get(0)).get("rateBps") < 10_200_000);
  }

  @Test
  void withoutCountsByNextHopALostNeighborAddsNoLoad() {
    List<VirtualNode> n = nodes(mesh, 3, "");
    line(mesh, List.of(n.get(1), n.get(0), n.get(2)));
    settle(mesh);
    for (int sample = 1; sample <= 100; sample++) {
      if (sample == 100) {
        n.get(0).report("wlan0", new Reading.StationLost(n.get(2).address()));
      }
      // A megabit a second.
      var totals = Map.of("wlan0", new TrafficSample.Totals(0, sample * 31_250L));
      mesh.run(seconds(0.25));
      n.get(0).tell(router -> router.traffic(new TrafficSample(totals, null, Map.of(), Set.of())));
    }
    assertThat((Long) firstLink(n.get(0)).get("loadBps")).isBetween(450_000L, 1_000_000L);
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 4, 6})
  void inModeOlsrEqualRadiosAlternateAlongALineAndAnswersComeBackTheSameWay(int length) {
    List<VirtualNode> n = nodes(mesh, length, "");
    for (int i = 1; i < length; i++) {
      for (int channel : new int[] {36, 149}) {
        String settings = "channel = " + channel;
        mesh.link(
            n.get(i - 1).radio("ch" + channel, settings), n.get(i).radio("ch" + channel, settings));
      }
    }
    settle(mesh);
    VirtualNode last = n.get(length - 1);
    List<VirtualInterface> forth = mesh.walk(n.get(0), last.address()).egress();
    List<VirtualInterface> back = mesh.walk(last, n.get(0).address()).egress();
    for (int hop = 1; hop < length - 1; hop++) {
      assertThat(forth.get(hop).name()).isNotEqualTo(forth.get(hop - 1).name());
      assertThat(forth.get(hop).name()).isEqualTo(back.get(length - 2 - hop).name());
    }
  }
}
