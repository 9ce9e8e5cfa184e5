package weft.lab.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static weft.lab.sim.Sims.figure;
import static weft.lab.sim.Sims.run;

import org.junit.jupiter.api.Test;
import weft.lab.sim.run.Figure;
import weft.lab.sim.run.Outcome;

class BaselinesTest {
  private static final String ALL = Outcome.ALL_FLOWS;

  @Test
  void theOptimumSplitsTrafficWhereASinglePathWouldPassABend() {
    // 5.4 Mbit/s of IP packets fill 90% of one channel, or 45% of each of two.
    Outcome outcome =
        run(
            """
            links = [{ between = [a, b], channel = [1, 6], rate = 6Mbit/s }]
            flows = [{ from = a, to = b, rate = "5.12 Mbit/s", size = 512 }]
            radio.wifi = off, frozen = on, modes = [ett, optimum]
            """);
    // Equation 3: φ(0.9) = 1/3 + 3/3 + 10 × (0.9 − 2/3) at two radios; φ(0.45) at four.
    assertThat(figure(outcome, "ett", ALL, Figure.PHI)).isCloseTo(2 * 11.0 / 3, within(1e-6));
    assertThat(figure(outcome, "optimum", ALL, Figure.PHI))
        .isCloseTo(4 * (1.0 / 3 + 3 * (0.45 - 1.0 / 3)), within(1e-6));
    assertThat(figure(outcome, "optimum", ALL, Figure.PEAK)).isBetween(45.0, 62.0);
    assertThat(figure(outcome, "optimum", ALL, Figure.LOSS)).isZero();
  }

  @Test
  void noModeBeatsTheOptimumOnRandomMeshes() {
    Outcome outcome =
        run(
            """
            field { width = 600, height = 600, nodes = 14, channels = [1, 6, 11], radios = 2 }
            gateways = 2, flows = [{ count = 4, to = internet }, { count = 2 }], loads = [1, 5]
            frozen = on, duration = 1 s, modes = [optimum, hops, ett, ett-spread, wcett, libra]
            """,
            1,
            2,
            3);
    for (Outcome.Case one : outcome.cases()) {
      double[] optimum = outcome.cases().get(one.load() == 1 ? 0 : 6).values(ALL, Figure.PHI);
      for (int seed = 0; seed < optimum.length; seed++) {
        assertThat(one.values(ALL, Figure.PHI)[seed])
            .as(one.mode())
            .isGreaterThanOrEqualTo(optimum[seed] * (1 - 1e-6));
      }
    }
  }

  @Test
  void eachMetricTakesItsOwnWay() {
    // In ms: direct 12; through b 1 + 1 on one channel; through c and d 0.8 × 3 on three channels.
    Outcome outcome =
        run(
            """
            links = [
              { between = [a, z], channel = 48, rate = 1Mbit/s }
              { between = [a, b, z], channel = 1, rate = 12Mbit/s }
              { between = [a, c], channel = 36, rate = 15Mbit/s }
              { between = [c, d], channel = 40, rate = 15Mbit/s }
              { between = [d, z], channel = 44, rate = 15Mbit/s }
            ]
            flows = [{ from = a, to = z }], modes = [hops, ett, wcett]
            """);
    assertThat(outcome.cases())
        .extracting(one -> one.estimate(ALL, Figure.HOPS).mean())
        .containsExactly(1.0, 2.0, 3.0);
  }

  @Test
  void theSpreadingBaselinesUseParallelLinks() {
    Outcome outcome =
        run(
            """
            links = [{ between = [a, b], channel = [1, 6], rate = 2Mbit/s }]
            flows = [{ count = 12, from = a, to = b, rate = 1Mbit/s, size = 1400 }]
            radio.wifi = off, frozen = on, modes = [ett, ett-spread, hops]
            """);
    assertThat(outcome.cases())
        .extracting(one -> Math.round(one.estimate(ALL, Figure.THROUGHPUT).mean()))
        .containsExactly(2L, 4L, 4L);
  }
}
