package weft.lab.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static weft.lab.sim.Sims.figure;
import static weft.lab.sim.Sims.run;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.lab.sim.run.Figure;
import weft.lab.sim.run.Outcome;

class TcpTest {
  private static final String FLOW =
      "flows = [{ from = a, to = b, proto = tcp }], frozen = on, duration = 60 s\n";

  @Test
  void itFillsACleanLink() {
    Outcome outcome =
        run(FLOW + "links = [{ between = [a, b], type = wired, rate = 5Mbit/s, delay = 10 ms }]");
    assertThat(figure(outcome, Figure.THROUGHPUT))
        .isCloseTo(5.0 * 1448 / 1514, withinPercentage(2));
    assertThat(figure(outcome, Figure.LOSS)).isBetween(0.01, 1.0);
  }

  /** Mathis, Semke, Mahdavi and Ott: MSS / RTT × C / √p, with C = 1.31 for random loss. */
  @ParameterizedTest
  @CsvSource({"0.002, 25", "0.01, 10", "0.01, 50"})
  void randomLossLimitsItAsTheSquareRootLawSays(double loss, int delayMillis) {
    Outcome outcome =
        run(
            FLOW
                + "links = [{ between = [a, b], type = wired, delay = %s ms, forward.loss = %s }]"
                    .formatted(delayMillis, loss),
            1,
            2,
            3);
    double mbit = 1448 * 8 / (2e3 * delayMillis) * 1.31 / Math.sqrt(loss);
    assertThat(figure(outcome, Figure.THROUGHPUT)).isCloseTo(mbit, withinPercentage(20));
  }

  @Test
  void itResumesAfterOutages() {
    Outcome outcome =
        run(
            FLOW
                + """
                links = [{ between = [a, b], rate = 2Mbit/s }]
                primary-users = [{ nodes = b, on = 300 ms, off = 3 s }]
                """);
    assertThat(figure(outcome, Figure.LOSS)).isGreaterThan(1);
    assertThat(outcome.cases().get(0).timeline("tcp").subList(50, 60)).anyMatch(mbit -> mbit > 1);
  }
}
