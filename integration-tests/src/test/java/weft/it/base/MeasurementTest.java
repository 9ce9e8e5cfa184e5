package weft.it.base;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.it.support.Figures;
import weft.it.support.Labs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabOptions;
import weft.lab.system.Wait;
import weft.lab.topology.Link;
import weft.lab.topology.Topology;

/** Mode ett with no rate configured: a's neighbours hang on links of known rate and delay. */
class MeasurementTest {
  @RegisterExtension static final Labs LABS = new Labs();

  private static Lab lab;

  @BeforeAll
  static void startMesh() {
    lab =
        LABS.start(
            Topology.empty()
                .link(Link.radio("a", "b", 1).mbit(2))
                .link(Link.radio("a", "b", 6).mbit(20))
                .link(Link.radio("a", "b", 11).mbit(100))
                .link(Link.radio("a", "b", 36).mbit(2).burst(8000))
                .link(Link.radio("a", "b", 40).mbit(20).burst(8000))
                .link(Link.radio("a", "b", 44).mbit(100).burst(8000))
                .link(Link.radio("a", "b", 48).delay(Duration.ofMillis(25)))
                .link(Link.radio("a", "d", 52).mbit(2))
                .link(Link.radio("a", "c", 56).mbit(50))
                .link(Link.radio("c", "d", 60).mbit(50))
                .mode("ett")
                .config("measure = [rtt]"),
            LabOptions.DEFAULT.measureRates());
  }

  private static double measured(int channel, String field) {
    return lab
        .node("a")
        .show("neighbors")
        .get("neighbors")
        .where("interface", "ch" + channel)
        .stream()
        .mapToDouble(link -> link.get(field).numberOr(0))
        .sum();
  }

  @ParameterizedTest
  @CsvSource({"1, 2", "6, 20", "11, 100", "36, 2", "40, 20", "44, 100"})
  void aRateIsMeasuredWithinFifteenPercent(int channel, double mbit) {
    await()
        .pollDelay(Duration.ZERO)
        .atMost(Duration.ofMinutes(2))
        .untilAsserted(
            () ->
                assertThat(measured(channel, "rateBps") / 1e6)
                    .isCloseTo(mbit, withinPercentage(15)));
    Figures.note(
        mbit + " Mbit/s on channel " + channel, measured(channel, "rateBps") / 1e6, "Mbit/s");
  }

  @Test
  void aRoundTripIsMeasuredWithinTenPercent() {
    await()
        .pollDelay(Duration.ZERO)
        .atMost(Duration.ofMinutes(2))
        .untilAsserted(() -> assertThat(measured(48, "rttMs")).isCloseTo(50, withinPercentage(10)));
    Figures.note("a round trip of 50 ms", measured(48, "rttMs"), "ms");
  }

  @Test
  void twoFastHopsBeatOneSlowHop() {
    Wait.until("the slow link to be measured", () -> measured(52, "rateBps") > 0);
    Wait.until("the way through c", () -> lab.path("a", "d").equals(List.of("a", "c", "d")));
    lab.node("a").awaitReach("d");
  }
}
