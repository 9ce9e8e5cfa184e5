package weft.lab.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.junit.jupiter.api.Test;
import weft.lab.sim.baseline.Baselines;
import weft.lab.sim.scenario.Layout;
import weft.lab.sim.scenario.Point;
import weft.lab.sim.scenario.ScenarioFile;

class CommunityMapTest {
  private static final String MAP =
      System.getProperty("weft.checkout") + "/topology/src/test/resources/maps/graph.json";

  @Test
  void theSimulatorPlacesNodesAsTheMapDoes() {
    Map<String, Point> points =
        Layout.draw(new ScenarioFile(Baselines.catalog()).load(MAP).get(0), 1).points();

    assertThat(points)
        .containsOnlyKeys("Grosse_Strasse_7", "tower")
        .containsEntry("tower", new Point(0, 0));
    // A thousandth of a degree of latitude is 111 m.
    assertThat(points.get("Grosse_Strasse_7").y()).isCloseTo(111, within(1.0));
  }
}
