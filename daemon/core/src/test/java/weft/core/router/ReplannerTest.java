package weft.core.router;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static weft.core.router.Meshes.seconds;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import weft.core.config.Catalog;
import weft.core.mode.Mode;
import weft.core.mode.ModeHost;
import weft.core.mode.ModePlugin;
import weft.core.mode.Replanner;
import weft.core.mode.ShortestPathMode;
import weft.core.mode.Traits;
import weft.core.settings.Settings;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;

class ReplannerTest {
  private final List<Integer> results = new ArrayList<>();
  private final List<Replanner> replanners = new ArrayList<>();
  private int input;

  private VirtualMesh started() {
    Catalog catalog =
        new Catalog(
            Map.of("olsr", new Slow()), Catalog.load(getClass().getClassLoader()).defaults());
    VirtualMesh mesh = new VirtualMesh(1, catalog);
    VirtualNode node = mesh.node("a", "");
    node.radio("wlan0", "");
    node.start();
    return mesh;
  }

  @Test
  void aComputationThatThrowsHoldsUpNoLaterOne() {
    VirtualMesh mesh = started();
    replanners.get(0).request();
    input = 3;
    replanners.get(0).request();

    assertThatThrownBy(() -> mesh.run(seconds(1))).isInstanceOf(ArithmeticException.class);
    mesh.run(seconds(1));

    assertThat(results).containsExactly(4);
  }

  @Test
  void requestsDuringAComputationMakeOneMoreFromTheNewestInput() {
    VirtualMesh mesh = started();

    for (input = 1; input < 4; input++) {
      replanners.get(0).request();
    }
    mesh.run(seconds(1));

    assertThat(results).containsExactly(12, 3);
  }

  private void compute() {
    int taken = input;
    replanners.get(0).offload(() -> 12 / taken, results::add);
  }

  private final class Slow implements ModePlugin, ModePlugin.Setup {
    @Override
    public String name() {
      return "olsr";
    }

    @Override
    public Setup configure(Settings section) {
      return this;
    }

    @Override
    public Traits traits() {
      return Traits.domain(Set.of(), "");
    }

    @Override
    public Mode start(ModeHost host) {
      replanners.add(new Replanner(host, ReplannerTest.this::compute));
      return new ShortestPathMode(ShortestPathMode.Metric.ETX);
    }
  }
}
