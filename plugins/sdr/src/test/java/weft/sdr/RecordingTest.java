package weft.sdr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import weft.app.control.Json;

/** Recordings of real receivers. The expected figures were taken from the files with Python. */
class RecordingTest {
  private static Map<String, Object> summary(String name, String... bands) throws IOException {
    Path file = Path.of(System.getProperty("weft.checkout"), "../shared/data/spectrum", name);
    assumeTrue(Files.exists(file), "../shared/data is missing");
    StringWriter out = new StringWriter();
    String[] words =
        Stream.concat(Stream.of("--json", file.toString()), Stream.of(bands))
            .toArray(String[]::new);
    assertThat(new CommandLine(new SweepsCommand()).setOut(new PrintWriter(out)).execute(words))
        .isZero();
    return Json.parseObject(out.toString());
  }

  private static double figure(Map<String, Object> summary, int band, String key) {
    Map<?, ?> row = (Map<?, ?>) ((List<?>) summary.get("bands")).get(band);
    return ((Number) row.get(key)).doubleValue();
  }

  @Test
  void rtlPowerWithOneBinPerRowShowsItsCarrier() throws IOException {
    Map<String, Object> summary = summary("rtl_power_single_bin.csv", "24-26MHz", "26-27MHz");
    assertThat(summary)
        .contains(
            entry("rows", 3),
            entry("skipped", 0),
            entry("range", "24-27 MHz"),
            entry("peakDb", 14.07),
            entry("peakHz", 26_500_000));
    assertThat(figure(summary, 0, "floorDb")).isCloseTo(-24.145, within(0.01));
    assertThat(figure(summary, 0, "busy")).isZero();
    assertThat(figure(summary, 1, "busy")).isOne();
  }

  @Test
  void soapyPowerShowsAQuietBand() throws IOException {
    Map<String, Object> summary = summary("soapy_power_430MHz.csv");
    assertThat(summary)
        .contains(
            entry("rows", 6),
            entry("sweeps", 1),
            entry("skipped", 0),
            entry("range", "430-440.68 MHz"),
            entry("peakDb", -108.69),
            entry("peakHz", 435_095_000));
    assertThat(figure(summary, 0, "floorDb")).isCloseTo(-109.32, within(0.05));
    assertThat(figure(summary, 0, "busy")).isZero();
  }
}
