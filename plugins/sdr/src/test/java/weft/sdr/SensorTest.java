package weft.sdr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.core.settings.SettingsException;
import weft.core.spectrum.RadioReport;
import weft.core.spectrum.Reading;

/** Real files, FIFOs and child processes. */
class SensorTest {
  private static final String EAGER = ", primary { bands = [36, 44], duty = 0, hold = 0 }";
  private static final String QUIET = sweep(-90);
  private static final String LOUD = sweep(-60);

  @TempDir Path folder;

  /** A sweep with this level on channel 36 and noise on 40 and 44. */
  private static String sweep(int levelDb) {
    String row = "2026-01-01, 12:00:00, %d000000, %d000000, 10000000.00, 20, %d, %<d\n";
    return row.formatted(5170, 5190, levelDb)
        + row.formatted(5190, 5210, -90)
        + row.formatted(5210, 5230, -90);
  }

  private static void append(Path file, String text) throws IOException {
    Files.writeString(file, text, StandardOpenOption.APPEND);
  }

  private RunningSensor script(String text, String more) throws IOException {
    Path script = Files.writeString(folder.resolve("sensor.sh"), text);
    return new RunningSensor("command = \"sh '" + script + "'\"" + more);
  }

  private void awaitEnded(String pidFile) throws IOException {
    Path status = Path.of("/proc", Files.readString(folder.resolve(pidFile)).strip(), "status");
    // An orphan stays a zombie in a container whose first process reaps nothing.
    RunningSensor.until(
        () -> {
          try {
            return Files.readString(status).contains("(zombie)");
          } catch (IOException gone) {
            return true;
          }
        });
  }

  @Test
  void followsAFileAsItGrowsAndIsReplaced() throws IOException {
    Path file = Files.writeString(folder.resolve("sweeps.csv"), QUIET);
    try (RunningSensor sensor = new RunningSensor("file = \"" + file + "\"" + EAGER)) {
      sensor.awaitNext("low", new Reading.Primary(false));
      append(file, "garbage\n" + LOUD);
      sensor.awaitNext("low", new Reading.Primary(true));
      Files.move(
          Files.writeString(folder.resolve("new"), QUIET), file, StandardCopyOption.ATOMIC_MOVE);
      sensor.awaitNext("low", new Reading.Primary(false));
      assertThat(sensor.counter("sdr.rows.skipped")).isEqualTo(1);
      assertThat(sensor.counter("sdr.alarms")).isEqualTo(1);
      assertThat(sensor.warnings).singleElement().asString().contains("fewer than 7 fields");
    }
  }

  @Test
  void anOldRecordingSilencesNothing() throws IOException {
    Path file = Files.writeString(folder.resolve("sweeps.csv"), QUIET + LOUD + LOUD);
    Files.setLastModifiedTime(file, FileTime.fromMillis(0));
    try (RunningSensor sensor =
        new RunningSensor("file = \"" + file + "\", timeout = 1 s" + EAGER)) {
      assertThat(sensor.awaitFailure()).contains("no sweep row for 1 s", file.toString());
      assertThat(sensor.counter("sdr.sweeps")).isEqualTo(3);
      assertThat(sensor.reports).isEmpty();
    }
  }

  @Test
  void readsAFifoWhoseWritersComeAndGo() throws Exception {
    Path fifo = folder.resolve("fifo");
    assertThat(new ProcessBuilder("mkfifo", fifo.toString()).start().waitFor()).isZero();
    try (RunningSensor sensor = new RunningSensor("file = \"" + fifo + "\"" + EAGER)) {
      append(fifo, QUIET + QUIET);
      sensor.awaitNext("low", new Reading.Primary(false));
      append(fifo, LOUD);
      sensor.awaitNext("low", new Reading.Primary(true));
    }
  }

  @Test
  void aRadioThatLeavesTheChannelLosesItsAlarm() throws IOException {
    Path file = Files.writeString(folder.resolve("sweeps.csv"), QUIET + LOUD);
    try (RunningSensor sensor = new RunningSensor("file = \"" + file + "\"" + EAGER)) {
      sensor.awaitNext("low", new Reading.Primary(true));
      sensor.radios = List.of(RunningSensor.radio("low", 100));
      append(file, LOUD.repeat(3));
      RunningSensor.until(() -> !sensor.warnings.isEmpty());
      assertThat(sensor.reports)
          .contains(new RadioReport("low", "sdr:roof", Duration.ZERO, new Reading.Primary(true)));
      assertThat(sensor.warnings.get(0)).contains("5170-5230 MHz");
    }
  }

  @Test
  void aCommandThatDiesLeavesItsLastWordsAndNoChild() throws IOException {
    String text = "sleep 600 & echo $! > " + folder + "/pid; echo 'usb error -6' >&2; exit 3";
    try (RunningSensor sensor = script(text, "")) {
      assertThat(sensor.awaitFailure()).isEqualTo("sh ended with status 3: usb error -6");
      awaitEnded("pid");
    }
  }

  @Test
  void aCommandThatPrintsOnlyGarbageCountsAsHung() {
    try (RunningSensor sensor = new RunningSensor("command = [cat, /dev/zero], timeout = 500 ms")) {
      assertThat(sensor.awaitFailure()).startsWith("no sweep row for 500 ms");
    }
  }

  @Test
  void aCommandThatIgnoresTheSignalIsKilledAtTheEnd() throws IOException {
    String text = "trap '' TERM; echo $$ > " + folder + "/pid; echo '" + QUIET + "'; sleep 600";
    try (RunningSensor sensor = script(text, "")) {
      sensor.awaitNext("low", new Reading.Busy(0));
    }
    awaitEnded("pid");
  }

  @Test
  void argumentsReachTheCommandAsWritten() throws IOException {
    Path script = Files.writeString(folder.resolve("s.sh"), "echo \"$1\" >&2");
    try (RunningSensor sensor =
        new RunningSensor("command = [sh, \"" + script + "\", \"$(id); *\"]")) {
      assertThat(sensor.awaitFailure()).endsWith(": $(id); *");
    }
  }

  @Test
  void whatIsMissingIsNamed() {
    try (RunningSensor program = new RunningSensor("command = \"absent_sweep -f 1:2\"");
        RunningSensor file = new RunningSensor("file = \"" + folder + "/absent\"")) {
      assertThat(program.awaitFailure()).startsWith("absent_sweep is not an executable program");
      assertThat(file.awaitFailure()).contains("absent does not exist");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          sdr.sensors.a {}                                   => exactly one of
          sdr.sensors.a { file = x, device = y }             => exactly one of
          sdr.sensors.a { file = x, treshold = 9 }           => did you mean "threshold"
          sdr.sensors.a { file = x, primary.band = 36 }      => did you mean "bands"
          sdr.sensors.a { command = "rtl_power | tee x" }    => needs a shell
          sdr.sensors.a { command = [] }                     => no program
          sdr.primary.bands = ["5650-5600 MHz"]              => lower edge first
          sdr.primary.bands = ["5600-5650"]                  => is not a band
          sdr.threshold = 2 dB                               => above hysteresis
          sdr.sample-rate = 2400000                          => a number and a unit
          """)
  void aMistakeInTheSettingsNamesItsCure(String text, String cure) {
    assertThatThrownBy(() -> RunningSensor.configure(text))
        .isInstanceOf(SettingsException.class)
        .hasMessageContaining(cure);
  }

  @Test
  void nothingRunsByDefault() {
    assertThat(RunningSensor.configure("")).isEmpty();
  }
}
