package weft.app.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import weft.app.metrics.Figures;

class CountersReportTest {
  @Test
  void theReportListsCountersAndGaugesByName() {
    Figures figures = new Figures(Map.of("udp.sent", 5L, "reloads", 1L), Map.of("routes", 7L));
    assertThat(CountersReport.of(figures).toText())
        .isEqualToIgnoringWhitespace(
            "counters: NAME VALUE reloads 1 udp.sent 5 gauges: NAME VALUE routes 7");
  }
}
