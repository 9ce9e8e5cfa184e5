package weft.status;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.core.net.Address;
import weft.core.report.Refusal;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.status.facts.Reports;
import weft.status.server.Site;

class StatusSiteTest {
  private static Report crowdedNode(Request request) {
    Report report = new Report();
    report.facts().put("state", "running").put("neighbors", 0);
    if (request.command().equals("show reservations")) {
      throw Refusal.usage("no such command");
    }
    for (int i = 0; request.command().equals("show neighbors") && i < 300; i++) {
      report
          .addRow("neighbors")
          .node("neighbor", Address.v4(i), "n" + i)
          .put("rateBps", 8000)
          .put("state", i < 100 ? "lost" : "up");
    }
    return report;
  }

  private final StubDaemon daemon = new StubDaemon(StatusSiteTest::crowdedNode);
  private final Site site = new HttpPlugin().site(Reports.of(daemon));

  @AfterEach
  void close() {
    site.close();
  }

  @Test
  void seriesAreBoundedAndWorkingLinksComeFirst() {
    List<String> lines = StubDaemon.body(site, "/metrics").lines().toList();
    assertThat(lines)
        .contains(
            "weft_links_unlisted 44.0",
            "weft_packets_sent_total 7.0",
            "weft_nodes 3.0",
            "weft_daemon_faults_total 0.0");
    assertThat(lines.stream().filter(line -> line.startsWith("weft_link_up{")))
        .hasSize(256)
        .filteredOn(line -> line.endsWith(" 1.0"))
        .hasSize(200);
    assertThat(lines).anyMatch(line -> line.matches("weft_link_rate_bytes_per_second.* 1000.0"));
  }

  @Test
  void allServicesTogetherAskForAReportOnceASecond() {
    Site other = new TxtInfoPlugin().site(Reports.of(daemon));
    long start = System.nanoTime();
    for (int i = 0; i < 500; i++) {
      site.answer("/health", Map.of());
      other.answer("/hna", Map.of());
      site.answer("/api/explain", Map.of("address", List.of(Address.v4(i).toString())));
    }
    int seconds = 1 + (int) Duration.ofNanos(System.nanoTime() - start).toSeconds();
    assertThat(Collections.frequency(daemon.asked, "show status")).isBetween(1, seconds);
    assertThat(Collections.frequency(daemon.asked, "explain")).isBetween(4, 4 * seconds);
  }

  @Test
  void anIsolatedNodeIsAliveButNotHealthy() {
    assertThat(site.answer("/health", Map.of()).status()).isEqualTo(503);
    assertThat(StubDaemon.body(site, "/health")).contains("isolated");
    assertThat(site.answer("/health/live", Map.of()).status()).isEqualTo(200);
  }

  @Test
  void aTopicThatTheModeLacksIsEmpty() {
    assertThat(StubDaemon.body(site, "/api/reservations")).isEqualTo("{}\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/api/reload", "/api/restart", "/../reference.conf", "/Assets.class"})
  void onlyListedPathsAreServed(String path) {
    assertThat(site.answer(path, Map.of()).status()).isEqualTo(404);
    assertThat(daemon.asked).allMatch("show neighbors"::equals);
  }
}
