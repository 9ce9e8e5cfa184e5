package weft.samer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import com.typesafe.config.ConfigFactory;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.core.report.Notice;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.core.settings.Settings;
import weft.core.settings.SettingsException;

/** What an operator writes and reads. */
class OperatorTest {
  @Test
  void explainShowsCandidatesTheirPsaAndBothPaths() {
    Scene scene = Scene.diamond().start();
    scene.busy("s", 36, 0.5);
    scene.runMillis(100);

    Report report = scene.node("s").command(Request.of("explain").with("address", "10.77.0.3"));

    assertThat(report.facts().get("choice")).isEqualTo("10.77.0.4");
    assertThat(report.facts().get("psaBps")).isEqualTo(15_000_000L);
    assertThat(report.table("candidates"))
        .extracting(row -> row.get("neighbor"), row -> row.get("use"), row -> row.get("psaBps"))
        .containsExactly(
            tuple("10.77.0.2", "draining", 10_000_000L), tuple("10.77.0.4", "chosen", 15_000_000L));
    assertThat(report.table("blocks")).map(row -> row.get("freePercent")).containsExactly(50, 100);
    assertThat(report.table("path")).map(row -> row.get("channel")).containsExactly("44", "48");
    assertThat(report.table("runnerUp")).map(row -> row.get("channel")).containsExactly("36", "40");
  }

  @Test
  void showRoutesListsEveryDestinationsCandidates() {
    Report report = Scene.diamond().start().node("s").command(Request.of("show routes"));

    assertThat(report.table("candidates"))
        .filteredOn(row -> List.of("10.77.0.3/32").equals(row.get("destinations")))
        .extracting(row -> row.get("neighbor"), row -> row.get("use"), row -> row.get("psaBps"))
        .containsExactly(
            tuple("10.77.0.2", "chosen", 20_000_000L), tuple("10.77.0.4", "standby", 15_000_000L));
  }

  @Test
  void withoutASpectrumSourceItRoutesAndSaysWhatItLacks() {
    Scene scene = Scene.diamond().start();

    assertThat(scene.newFlows("s", "d")).isEqualTo("s a d");
    assertThat(scene.node("s").notices())
        .filteredOn(notice -> notice.kind().equals("no-spectrum-source"))
        .singleElement()
        .extracting(Notice::text)
        .asString()
        .contains("ch36, ch44", "weft spectrum report");

    scene.busy("s", 36, 0);
    assertThat(scene.node("s").command(Request.of("show status")).facts().get("noBusyReading"))
        .isEqualTo(List.of("ch44"));
  }

  @Test
  void aReloadAppliesNewSettings() {
    Scene scene = Scene.diamond().start();

    scene.configure("s", "samer.block-weights = [{ channel = 36, weight = 0.1 }]").runMillis(500);

    assertThat(scene.newFlows("s", "d")).isEqualTo("s b d");
  }

  @Test
  void onlyTheHopBoundSplitsADomain() {
    assertThat(parameters("max-hops = 8")).isNotEqualTo(parameters(""));
    assertThat(parameters("max-cost-ratio = 3, sidestep-gain = 2")).isEqualTo(parameters(""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          max-hops = 0                                    | samer.max-hops
          max-hop = 4                                     | max-hops
          max-cost-ratio = 0.5                            | samer.max-cost-ratio
          smoothing = 1                                   | samer.smoothing
          choice-interval = 1 ms                          | 10 ms
          block-weights = [{ channel = 20, weight = 1 }]  | not a Wi-Fi channel
          block-weights = [{ channel = 6, wieght = 1 }]   | weight
          block-weights = [{ channel = 6 }]               | missing
          block-weights = [{channel=6,weight=1},{channel=2437MHz,weight=1}] | listed twice
          """)
  void aBadSettingIsRefusedByName(String line, String expected) {
    assertThatThrownBy(() -> parameters(line))
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining(expected);
  }

  private static String parameters(String lines) {
    Settings root =
        Settings.over(
            ConfigFactory.parseResources("reference.conf"),
            ConfigFactory.parseString("samer { " + lines + " }"));
    return new SamerPlugin().configure(root.section("samer")).traits().parameters();
  }
}
