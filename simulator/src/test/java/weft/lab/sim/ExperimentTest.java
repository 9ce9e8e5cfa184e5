package weft.lab.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static weft.lab.sim.Sims.figure;
import static weft.lab.sim.Sims.run;

import java.util.List;
import org.junit.jupiter.api.Test;
import weft.lab.sim.report.JsonReport;
import weft.lab.sim.run.Estimate;
import weft.lab.sim.run.Experiment;
import weft.lab.sim.run.Figure;
import weft.lab.sim.run.Outcome;
import weft.lab.sim.scenario.ScenarioFile;

class ExperimentTest {
  private static final String EVERYTHING =
      """
      field { width = 500, height = 300, nodes = 8, channels = [1, 6], moving = 2, speed = 20 }
      radio.loss = 5%, gateways = 1
      primary-users = [{ count = 2, range = 100, on = 1 s, off = 2 s }]
      flows = [{ count = 2, to = internet, reserve = on }, { to = edge, proto = tcp }]
      modes = [olsr, ett, libra, slca, samer, racarp], duration = 2 s
      """;

  private static String json(long seed, int jobs) {
    Outcome outcome =
        new Experiment(Sims.scenario(EVERYTHING), List.of(), List.of(seed), Sims.CATALOG)
            .run(jobs, nanos -> {});
    return JsonReport.of(List.of(outcome), List.of());
  }

  @Test
  void aSeedFixesTheOutcomeWhateverTheThreads() {
    assertThat(json(7, 1)).isEqualTo(json(7, 3)).isNotEqualTo(json(8, 2));
  }

  @Test
  void aConfidenceIntervalFollowsStudentsTable() {
    // The standard deviation of 1 to 10 is 3.028, and t is 2.262 for nine degrees of freedom.
    Estimate estimate = Estimate.of(1, 2, 3, 4, 5, 6, 7, 8, 9, 10);
    assertThat(estimate.mean()).isEqualTo(5.5);
    assertThat(estimate.margin()).isCloseTo(2.262 * 3.028 / Math.sqrt(10), within(0.002));
    assertThat(Estimate.of(4).margin()).isNaN();
  }

  @Test
  void aChangeIsPairedBySeed() {
    Estimate change = Estimate.change(new double[] {12, 32, 5}, new double[] {10, 30, Double.NaN});
    assertThat(change).isEqualTo(new Estimate(10, 0));
  }

  @Test
  void aPartitionedMeshIsJudgedByWhatIsConnected() {
    Outcome outcome =
        run(
            "links = [{ between = [a, b, c] }, { between = [d, e] }], flows = [{ from = a, to = e"
                + " }]");
    assertThat(figure(outcome, Figure.REACHABLE)).isEqualTo(100);
    assertThat(figure(outcome, Figure.CONVERGENCE)).isLessThan(3);
    assertThat(figure(outcome, Figure.LOSS)).isEqualTo(100);
    assertThat(figure(outcome, Figure.PHI)).isNaN();
  }

  @Test
  void aMeshThatDoesNotConvergeSaysSo() {
    Outcome outcome =
        run("links = [{ between = [a, b, c] }], nodes.b.config.mode = racarp, flows = []");
    assertThat(figure(outcome, Figure.CONVERGENCE)).isNaN();
  }

  @Test
  void packetsThatWaitForARouteKeepTheirSendingTime() {
    Outcome outcome =
        run(
            "links = [{ between = [a, b, c], delay = 10 ms }], flows = [{ from = a, to = c, rate ="
                + " 8kbit/s, size = 1000 }], duration = 1 s, modes = [olsr, racarp]");
    assertThat(figure(outcome, Figure.DELAY)).isCloseTo(20, within(2.0));
    // The request and the reply go first.
    assertThat(figure(outcome, "racarp", Outcome.ALL_FLOWS, Figure.DELAY))
        .isCloseTo(60, within(6.0));
  }

  @Test
  void aReservationMovesTcpToTheOtherPathOfTheSlcaPaper() {
    Outcome outcome =
        run(
            ScenarioFile.text("slca")
                + """
                flows = [{ name = stream, from = s, to = d, rate = 5Mbit/s, size = 1400, reserve = on }
                         { from = s, to = d, proto = tcp }]
                duration = 10 s
                """);
    assertThat(figure(outcome, "ett", "tcp", Figure.THROUGHPUT)).isLessThan(7 - 5 + 0.5);
    assertThat(figure(outcome, "slca", "tcp", Figure.THROUGHPUT)).isBetween(4.0, 5.0);
    assertThat(figure(outcome, "slca", "stream", Figure.LOSS)).isZero();
  }

  @Test
  void theHopCountBaselineOfRacarpDoesNotCrowdOneChannel() {
    Outcome outcome =
        run(
            """
            links = [{ between = [a, b, c, d, e], channel = [36, 40, 44, 48], rate = 10Mbit/s }]
            flows = [{ from = a, to = e, rate = 4Mbit/s, size = 1400 }]
            radio.wifi = off, modes = [d2carp]
            """);
    // On one channel, three of the four hops share the air and carry 3.3 Mbit/s at most.
    assertThat(figure(outcome, Figure.LOSS)).isLessThan(1);
  }

  @Test
  void racarpsOwnMessagesDoNotFillASlowChannel() {
    Outcome outcome =
        run(
            ScenarioFile.text("racarp")
                + """
                field { width = 630, height = 630, nodes = 40, channels = [36, 40] }
                flows = [{ count = 6, size = 512, rate = "40 kbit/s" }]
                primary-users = [], duration = 10 s, modes = [racarp]
                """);
    assertThat(figure(outcome, Figure.CONTROL_AIRTIME)).isLessThan(25);
    assertThat(figure(outcome, Figure.LOSS)).isLessThan(5);
  }
}
