package weft.lab.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import weft.core.report.Refusal;
import weft.core.report.Row;
import weft.lab.sim.run.Cuts;
import weft.lab.sim.scenario.Layout;
import weft.lab.sim.scenario.Scenario;
import weft.lab.sim.scenario.Variant;

class CutsTest {
  private static Row cut(String shape) {
    Scenario scenario = Sims.scenario("shape = \"" + shape + "\"");
    Row figures = new Row();
    new Cuts(
            Layout.draw(scenario, 1),
            Variant.named("olsr", scenario.variants()),
            Sims.CATALOG,
            line -> {})
        .run(8, 0.05, figures);
    return figures;
  }

  @Test
  void aRestlessGridHealsEachCutAfterTheProbesTimeOutAndWithinASecond() {
    Row figures = cut("grid:5x5");

    assertThat(figures.get("flappingLinks")).isEqualTo(2L);
    assertThat(figures.get("cuts")).hasToString("8");
    assertThat((Double) figures.get("medianMs")).isGreaterThan(170);
    assertThat((Double) figures.get("longestMs")).isLessThan(1000);
  }

  @Test
  void aMeshWithoutDetoursIsRefused() {
    assertThatThrownBy(() -> cut("line:4"))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining("detour");
  }
}
