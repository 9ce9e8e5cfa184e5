package weft.lab.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static weft.lab.sim.Sims.figure;
import static weft.lab.sim.Sims.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import weft.lab.sim.run.Figure;
import weft.lab.sim.run.Outcome;

/** Links with an SNR. The expected throughputs are those of iperf3 over ns-3's 802.11. */
class WifiModelTest {
  private static final String TCP = "flows = [{ from = a, to = b, proto = tcp }]\n";

  private static String scene(String name, String changes) throws IOException {
    Path checkout = Path.of(System.getProperty("weft.checkout"));
    return Files.readString(checkout.resolve("lab/examples/wifi/" + name + ".conf"))
        + "warm-up = 20 s, duration = 2 s\n"
        + changes;
  }

  private static String link(double snr) {
    return "links = [{ between = [a, b], channel = 36, snr = " + snr + " }]\n";
  }

  @ParameterizedTest
  @CsvSource({"5, 0, 7.4", "12, 0, 12.6", "22, 0, 22.6", "11, 2, 6.8", "18, 2, 13.0"})
  void aLinkCarriesWhatItDoesInNs3(double snr, int dopplerHz, double mbit) {
    Outcome outcome = run(link(snr) + TCP + "duration = 8 s, fading = " + dopplerHz + " Hz", 1, 2);
    assertThat(figure(outcome, Figure.THROUGHPUT)).isCloseTo(mbit, withinPercentage(20));
  }

  @Test
  void strangersTakeTheirShareOfTheTime() {
    Outcome outcome = run(link(28) + "flows = [], channels { 36 { foreign = 50% } }");
    assertThat(figure(outcome, Figure.PEAK)).isCloseTo(50, within(3.0));
  }

  @Test
  void sendersThatCannotHearEachOtherSpoilEachOthersFrames() {
    String line =
        """
        links = [{ between = [a, b, c], channel = 36, snr = 22 }]
        flows = [{ from = a, to = b, %1$s }, { from = c, to = b, %1$s }], duration = 1 s
        """
            .formatted("rate = \"30 Mbit/s\", size = 1448");
    String triangle = line + "links += { between = [a, c], channel = 36, snr = 22 }";
    assertThat(figure(run(line), Figure.THROUGHPUT))
        .isLessThan(0.8 * figure(run(triangle), Figure.THROUGHPUT));
  }

  @Test
  void trainsShowEttTheDetourThatEtxMisses() throws IOException {
    Outcome outcome = run(scene("detour", "modes = [olsr, ett]"));
    assertThat(figure(outcome, "olsr", Outcome.ALL_FLOWS, Figure.HOPS)).isEqualTo(1);
    assertThat(figure(outcome, "ett", Outcome.ALL_FLOWS, Figure.HOPS)).isEqualTo(2);
  }

  /** One channel carries 11 Mbit/s over two hops, and so do two that data and answers cross on. */
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
  void libraSendsAnswersBackOnTheChannelsThatTheDataTook(long seed) throws IOException {
    assertThat(figure(run(scene("two-radios", "modes = [libra]"), seed), Figure.THROUGHPUT))
        .isGreaterThan(0.9 * 22.7);
  }
}
