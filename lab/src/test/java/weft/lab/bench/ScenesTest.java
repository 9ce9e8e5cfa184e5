package weft.lab.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;
import weft.lab.topology.Daemon;
import weft.lab.topology.Link;
import weft.lab.topology.Topology;

class ScenesTest {
  private static final Contender ETT = new Contender("weft-ett", Daemon.WEFT, "mode = ett");

  @Test
  void eachSeedDrawsItsOwnMeshWhoseFlowsFollowSoundLinks() {
    Set<Topology> meshes = new HashSet<>();
    for (int seed = 0; seed < 50; seed++) {
      Scene scene = RandomScene.draw(seed);
      assertThat(scene).isEqualTo(RandomScene.draw(seed));
      assertThat(meshes.add(scene.topology())).isTrue();
      assertThat(scene.flows())
          .flatMap(Scene.Flow::from, Scene.Flow::to)
          .hasSize(4)
          .doesNotHaveDuplicates();
      for (Scene.Flow flow : scene.flows()) {
        assertThat(flow.route()).hasSizeGreaterThan(1);
        for (Link hop : flow.route()) {
          assertThat(scene.topology().links())
              .anyMatch(link -> link.joins(hop.from(), hop.to()) && link.forward().snr() >= 12);
        }
      }
    }
  }

  @Test
  void aContendersNameCarriesItsReadingsSettingsAndLauncher() {
    Contender varied = ETT.varied("+driver+healing.probe-interval=0@/opt/c++/weft");
    assertThat(varied.options().reportsStations()).isTrue();
    assertThat(varied.options().launcher()).isEqualTo(Path.of("/opt/c++/weft"));
    assertThat(varied.config().lines()).contains("mode = ett", "healing.probe-interval=0");

    assertThatThrownBy(() -> ETT.varied("+drivers")).hasMessageContaining("is unknown");
    assertThatThrownBy(() -> Contender.STATIC.varied("+driver")).hasMessageContaining("only Weft");
  }

  @Test
  void theSeedsGiveAMedianAndARunThatLaggedSaysSo() {
    Result all = new Result(Scenario.BLOCK, ETT);
    for (int mbit : new int[] {9, 1, 2}) {
      Result run = new Result(Scenario.BLOCK, ETT);
      run.put(Metric.GOODPUT, mbit);
      run.put(Metric.AIR_LAG, mbit / 50.0);
      assertThat(run.summary().contains("too much lag")).isEqualTo(mbit == 9);
      all.add(mbit, run);
    }
    assertThat(all.figures()).containsEntry(Metric.GOODPUT, 2.0);
  }
}
