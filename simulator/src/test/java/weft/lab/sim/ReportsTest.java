package weft.lab.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import weft.app.control.Json;
import weft.core.time.Nanos;
import weft.lab.sim.report.HtmlReport;
import weft.lab.sim.report.JsonReport;
import weft.lab.sim.report.TextReport;
import weft.lab.sim.run.Outcome;

class ReportsTest {
  private static final String SCENARIO =
      """
      title = "<script>alert(1)</script>\\u001b[2J"
      links = [{ between = [a, b], type = wired, rate = 1Mbit/s }]
      flows = [{ name = call, from = a, to = b, rate = 400kbit/s, size = 500 }]
      modes = [olsr, ett], loads = [1, 2]
      """;
  private static final List<Outcome> OUTCOMES = List.of(Sims.run(SCENARIO, 1, 2));

  @Test
  void jsonHasEachSeedsValuesAndTheChangeAgainstTheFirstMode() {
    List<Json> results =
        Json.parse(JsonReport.of(OUTCOMES, List.of(1L, 2L)))
            .get("scenarios")
            .list()
            .get(0)
            .get("results")
            .list();
    assertThat(results)
        .extracting(one -> one.get("mode").text() + one.get("load").number())
        .containsExactly("olsr1.0", "ett1.0", "olsr2.0", "ett2.0");
    Json throughput = results.get(3).get("figures").get("throughputMbit");
    assertThat(throughput.get("values").list())
        .hasSize(2)
        .allSatisfy(value -> assertThat(value.number()).isCloseTo(0.8, within(0.01)));
    assertThat(throughput.get("changePercent").get("mean").number()).isCloseTo(0, within(1.0));
    assertThat(results.get(0).get("flows").list().get(0).get("timelineMbit").list()).hasSize(4);
  }

  @Test
  void aTitleStaysText() {
    assertThat(TextReport.of(OUTCOMES)).contains("<script>", "THROUGHPUT").doesNotContain("\u001b");
    assertThat(HtmlReport.of(OUTCOMES))
        .contains("&lt;script&gt;")
        .doesNotContain("<script", "\u001b");
  }

  @Test
  void thePageHasChartsAndNeedsNothingElse() {
    assertThat(HtmlReport.of(OUTCOMES))
        .contains("<svg", "throughput, Mbit/s")
        .doesNotContain("NaN", "Infinity", "src=", "href=", "url(");
  }

  @Test
  void onlyALongRunShowsProgress() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    long[] now = {0};
    Progress progress =
        new Progress(
            Duration.ofSeconds(4),
            false,
            new PrintStream(out, true, StandardCharsets.UTF_8),
            () -> now[0]);
    progress.accept(Nanos.SECOND);
    assertThat(out.size()).isZero();
    now[0] = 12 * Nanos.SECOND;
    progress.accept(Nanos.SECOND);
    assertThat(out.toString(StandardCharsets.UTF_8)).isEqualTo("Simulating: 50% after 12 s\n");
  }
}
