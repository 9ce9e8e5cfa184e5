package weft.lab.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static weft.lab.sim.Sims.figure;
import static weft.lab.sim.Sims.run;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.lab.sim.run.Figure;
import weft.lab.sim.run.Outcome;

/** Each expected value is worked out from 802.11g's timing or from probability. */
class RadioModelTest {
  /** DIFS 28 µs, a mean backoff of 67.5, two preambles of 26, SIFS 10, and the ACK's 4.7. */
  private static final double OVERHEAD_MICROS = 162.2;

  private static final String FLOOD = "rate = \"60 Mbit/s\", size = 1448";

  private static double alone(double mbit) {
    return 1448 * 8 / (OVERHEAD_MICROS + (1448 + 28 + 36) * 8 / mbit);
  }

  /** Nodes a, b... on a line, each as "metres" or "metres/channel". */
  private static String line(String... places) {
    StringBuilder text = new StringBuilder("duration = 1 s, field { width = 2 km, height = 1 m\n");
    for (int i = 0; i < places.length; i++) {
      String[] parts = (places[i] + "/1").split("/");
      text.append(
          "places.%s { x = %s, y = 0, channels = %s }\n"
              .formatted((char) ('a' + i), parts[0], parts[1]));
    }
    return text + "}\n";
  }

  private static double twoPairs(String... places) {
    String flows =
        "frozen = on, flows = [{ from = a, to = b, %1$s }, { from = c, to = d, %1$s }]"
            .formatted(FLOOD);
    return figure(run(line(places) + flows), Figure.THROUGHPUT);
  }

  @ParameterizedTest
  @CsvSource({"25, 54", "26, 48", "100, 24", "200, 6"})
  void aLinkCarriesWhatTheRateForItsDistanceLeavesAfterOverhead(String metres, double mbit) {
    Outcome outcome =
        run(line("0", metres) + "frozen = on, flows = [{ from = a, to = b, " + FLOOD + " }]");
    assertThat(figure(outcome, Figure.THROUGHPUT)).isCloseTo(alone(mbit), withinPercentage(2));
  }

  @Test
  void nothingIsReceivedBeyondTheTable() {
    assertThat(figure(run(line("0", "251") + "flows = [{ from = a, to = b }]"), Figure.LOSS))
        .isEqualTo(100);
  }

  @Test
  void sendersShareTheAirWithinTheSenseRangeAndOnlyThere() {
    assertThat(twoPairs("100", "0", "640", "740")).isCloseTo(alone(24), withinPercentage(6));
    assertThat(twoPairs("100", "0", "660", "760")).isCloseTo(2 * alone(24), withinPercentage(2));
  }

  @Test
  void overlappingChannelsAreSharedAndSeparateOnesAreNot() {
    assertThat(twoPairs("0", "100", "10/3", "110/3")).isCloseTo(alone(24), withinPercentage(6));
    assertThat(twoPairs("0", "100", "10/6", "110/6")).isCloseTo(2 * alone(24), withinPercentage(2));
  }

  @Test
  void aHiddenSenderSpoilsAWeakSignalButNotAStrongOne() {
    String flows =
        "frozen = on, flows = [{ name = victim, from = a, to = b }, { from = c, to = d, "
            + FLOOD
            + " }]";
    assertThat(
            figure(
                run(line("0", "240", "560", "660") + flows), "olsr", "victim", Figure.THROUGHPUT))
        .isZero();
    assertThat(figure(run(line("0", "150", "560", "660") + flows), "olsr", "victim", Figure.LOSS))
        .isZero();
  }

  @Test
  void aUnicastIsTriedSevenTimesUnlessWifiIsOff() {
    String lossy =
        """
        links = [{ between = [a, b], forward.loss = 60% }]
        flows = [{ from = a, to = b, rate = "200 kbit/s", size = 100 }]
        frozen = on, warm-up = 20 s, duration = 40 s
        """;
    assertThat(figure(run(lossy), Figure.LOSS)).isCloseTo(100 * Math.pow(0.6, 7), within(0.6));
    assertThat(figure(run(lossy + "radio.wifi = off"), Figure.LOSS)).isCloseTo(60, within(2.0));
  }

  @Test
  void aFullQueueDelaysByItsLengthAndDropsTheExcess() {
    Outcome outcome =
        run(
            """
            links = [{ between = [a, b], type = wired, rate = "1 Mbit/s", delay = 30 ms }]
            flows = [{ from = a, to = b, rate = "3832 kbit/s", size = 958 }]
            radio.queue = 20, frozen = on, duration = 30 s
            """);
    // A frame of 1,000 bytes takes 8 ms, and four are offered in that time.
    assertThat(figure(outcome, Figure.DELAY)).isCloseTo(30 + 21 * 8, within(3.0));
    assertThat(figure(outcome, Figure.LOSS)).isCloseTo(75, within(1.0));
  }

  @Test
  void writtenLinksShareAChannelOverTwoHops() {
    String chain =
        "shape = \"line:5\", defaults.rate = 10Mbit/s, radio.wifi = off, frozen = on, duration = 1"
            + " s\n";
    String flows = "flows = [{ from = n1, to = n2, %1$s }, { from = %2$s, to = %3$s, %1$s }]";
    double one = 10.0 * 1448 / 1490;
    assertThat(figure(run(chain + flows.formatted(FLOOD, "n3", "n4")), Figure.THROUGHPUT))
        .isCloseTo(one, withinPercentage(1));
    assertThat(figure(run(chain + flows.formatted(FLOOD, "n4", "n5")), Figure.THROUGHPUT))
        .isCloseTo(2 * one, withinPercentage(1));
  }

  @Test
  void aPrimaryUserTakesItsShareOfTheTime() {
    Outcome outcome =
        run(
            line("0", "100")
                + """
                primary-users = [{ x = 150, y = 0, range = 60, on = 200 ms, off = 600 ms }]
                flows = [{ from = a, to = b, rate = "40 kbit/s" }]
                radio.wifi = off, frozen = on, duration = 20 min
                """);
    assertThat(figure(outcome, Figure.LOSS)).isCloseTo(25, within(3.0));
  }

  @Test
  void aRouterFallsSilentOnceItHasSensedThePrimaryUser() {
    String mesh =
        """
        links = [{ between = [a, b], channel = [1, 6] }]
        primary-users = [{ nodes = [a, b], channel = 1, on = 300 d, off = 100 ms, region = off }]
        flows = [{ from = a, to = b, start = 2 s }]
        """;
    Outcome quick = run(mesh + "radio.sensing = 50 ms");
    assertThat(figure(quick, Figure.LOSS)).isZero();
    assertThat(figure(quick, Figure.DISTURBANCE))
        .isLessThan(figure(run(mesh + "radio.sensing = 1 min"), Figure.DISTURBANCE));
  }

  @Test
  void aNodeThatWalksOutOfRangeIsReachedThroughARelay() {
    String walk =
        """
        field { width = 1 km, height = 1 m, speed = "10 m/s"
          places { a { x = 0, y = 0 }, b { x = 150, y = 0, way = [{ x = 350, y = 0 }] } } }
        flows = [{ from = a, to = b }], duration = 40 s
        """;
    // It leaves the range after 10 of the 40 seconds.
    assertThat(figure(run(walk), Figure.LOSS)).isCloseTo(75, within(1.5));
    Outcome relayed = run(walk + "field.places.relay { x = 200, y = 0 }");
    assertThat(figure(relayed, Figure.LOSS)).isLessThan(4);
    assertThat(figure(relayed, Figure.HOPS)).isCloseTo(1.75, within(0.03));
  }
}
