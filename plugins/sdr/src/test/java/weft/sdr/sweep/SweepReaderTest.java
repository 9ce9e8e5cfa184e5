package weft.sdr.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SweepReaderTest {
  private static final String ROW = "2026-01-01, 12:00:00, 100000000, 103000000, 1000000.00, 8, ";

  private static final class Read implements SweepReader.Listener {
    final List<List<Hop>> sweeps = new ArrayList<>();
    final List<String> skipped = new ArrayList<>();
    final SweepReader reader = new SweepReader(this);

    /** Byte by byte, as a pipe may deliver them. */
    Read feed(byte[] bytes) {
      for (byte next : bytes) {
        reader.accept(new byte[] {next}, 1);
      }
      return this;
    }

    Read feed(String text) {
      return feed(text.getBytes(StandardCharsets.UTF_8));
    }

    /** The dB of the only row. */
    double[] bins() {
      reader.finish();
      assertThat(sweeps).singleElement().satisfies(hops -> assertThat(hops).hasSize(1));
      Hop hop = sweeps.get(0).get(0);
      return IntStream.range(0, hop.bins())
          .mapToDouble(bin -> Math.rint(100 * Hop.decibels(hop.power(bin))) / 100)
          .toArray();
    }

    @Override
    public void sweep(List<Hop> hops) {
      sweeps.add(hops);
    }

    @Override
    public void skipped(long line, String reason) {
      skipped.add(line + ": " + reason);
    }
  }

  @Test
  void dropsTheBinThatRtlPowerPrintsTwice() {
    assertThat(new Read().feed(ROW + "-1.5, -2, -3, -3\n").bins()).containsExactly(-1.5, -2, -3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"nan", "-nan", "-inf", "inf", "-1.#J", "-1.#INF00", "-nan(ind)", ""})
  void aBinWithoutAFigureIsUnknownAndKeepsItsPlace(String word) {
    double[] bins = new Read().feed(ROW + "-1, " + word + ", -3\n").bins();
    assertThat(bins).usingComparatorWithPrecision(0.0).hasSize(3).startsWith(-1).endsWith(-3);
    assertThat(bins[1]).isNaN();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-01-01,12:00:00,100000000,103000000,1000000.00,8,-1.5,-2,-3",
        "2026-01-01, 12:00:00.123456, 100000000, 103000000, 1000000.00, 20, -1.5, -2, -3\r\n",
        "2026-01-01, 12:00:00, 100000000.0, 103000000.0, 1000000.0, 262144, -1.5, -2.0, -3.0\n",
        "01.01.2026;12:00:00;100000000;1,03E+08;1000000,00;8;-1,5;-2;-3;;\n;;;\n",
        "\"1/1/26\"\t\"12:00\"\t\"100000000\"\t\"103000000\"\t\"1000000\"\t8\t\u22121.5\t-2\t-3\r"
      })
  void readsEachToolsSpellingAndASpreadsheets(String row) {
    assertThat(new Read().feed(row).bins()).containsExactly(-1.5, -2, -3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
  void readsAnyEncoding(String charset) {
    byte[] bytes = ("\uFEFF" + ROW + "-1, -2, -3\r\n").getBytes(Charset.forName(charset));
    assertThat(new Read().feed(bytes).bins()).containsExactly(-1, -2, -3);
  }

  @Test
  void joinsTheRowsOfHackrfSweepInFrequencyOrderWithoutWaitingForTheNextSweep() {
    String sweep =
        Stream.of(2400, 2410, 2405, 2415)
            .map(
                mhz ->
                    "2026-01-01, 12:00:00.5, %d000000, %d000000, 5000000.00, 4, -70\n"
                        .formatted(mhz, mhz + 5))
            .collect(Collectors.joining());
    assertThat(new Read().feed(sweep.repeat(3)).sweeps)
        .hasSize(3)
        .allSatisfy(
            hops ->
                assertThat(hops)
                    .extracting(hop -> hop.band().lowHz() / 1e6)
                    .containsExactly(2400.0, 2405.0, 2410.0, 2415.0));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Found 1 device(s):",
        ROW + "-1, -2",
        ROW + "-1, x, -3",
        ROW + "-1, 1e300, -3",
        ROW + "nan, nan, nan",
        ROW + "-1, -2, -3, -3, -3, -3, -3",
        "2026-01-01, 12:00:00, 103000000, 100000000, 1000000, 8, -1, -2, -3",
        "2026-01-01, 12:00:00, 100000000, 103000000, 0, 8, -1, -2, -3",
        "2026-01-01, 12:00:00, 100000000, 103000000, 1e-300, 8, -1, -2, -3"
      })
  void aBadRowIsSkippedAndCounted(String bad) {
    Read read = new Read().feed(bad + "\n" + ROW + "-4, -5, -6\n");
    assertThat(read.bins()).containsExactly(-4, -5, -6);
    assertThat(read.skipped).singleElement().asString().startsWith("1: ");
  }

  @Test
  void aLineWithoutEndIsOneBadRow() {
    Read read = new Read().feed(ROW + "-1, ".repeat(200_000) + "\n" + ROW + "-4, -5, -6\n");
    assertThat(read.bins()).containsExactly(-4, -5, -6);
    assertThat(read.skipped).singleElement().asString().contains("longer than");
  }

  @Property(seed = "1", tries = 300)
  void damageToOneRowNeverCostsTheNext(
      @ForAll @IntRange(min = 4, max = 68) int at, @ForAll byte value) {
    byte[] damaged = (ROW + "-1.0, -2.0, -3.0\n").getBytes(StandardCharsets.US_ASCII);
    damaged[at] = value;
    Read read =
        new Read()
            .feed(damaged)
            .feed("2026-01-01, 12:00:01, 7000000000, 7001000000, 1000000, 1, -40\n");
    read.reader.finish();
    assertThat(read.sweeps.stream().flatMap(List::stream))
        .anyMatch(hop -> hop.band().lowHz() == 7e9);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"5170-5190 MHz", "5.17 GHz to 5190 mhz", "5170M:5190M", "5170 – 5190MHz", "36"})
  void aBandHasManySpellings(String text) {
    assertThat(Band.parse(text)).isEqualTo(new Band(5170e6, 5190e6));
  }
}
