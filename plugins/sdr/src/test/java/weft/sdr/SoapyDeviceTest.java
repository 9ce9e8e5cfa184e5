package weft.sdr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.core.net.Channel;
import weft.core.net.LinkType;
import weft.core.spectrum.Reading;
import weft.core.spectrum.SourcePlugin.Tuning;

/** Through the real libSoapySDR, with test-device.cpp as the driver. */
class SoapyDeviceTest {
  /** The most sensitive rule there is: one sweep with energy anywhere raises the alarm. */
  private static final String EAGER =
      """
      sample-rate = 40 MHz, settle = 0
      primary { bands = "5150-5350 MHz", duty = 0, hold = 0 }
      """;

  @BeforeAll
  static void buildTheDevices() throws Exception {
    Prerequisite.file(Path.of("/usr/include/SoapySDR/Device.hpp"), "libsoapysdr-dev");
    Prerequisite.file(Path.of("/usr/bin/g++"), "g++");
    compile("test-device.cpp", "SOAPY_SDR_PLUGIN_PATH", "libtest.so");
    compile("test-rtlsdr.cpp", "LD_LIBRARY_PATH", "librtlsdr.so.0");
  }

  private static void compile(String source, String folderVariable, String name) throws Exception {
    Path folder = Files.createDirectories(Path.of(System.getenv(folderVariable)));
    Process compiler =
        new ProcessBuilder(
                "g++",
                "-O1",
                "-shared",
                "-fPIC",
                "src/test/resources/" + source,
                "-lSoapySDR",
                "-o",
                folder.resolve(name).toString())
            .redirectErrorStream(true)
            .start();
    String output = new String(compiler.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(compiler.waitFor()).as(output).isZero();
  }

  private static RunningSensor sensor(String arguments, String more) {
    return new RunningSensor("device = \"driver=test" + arguments + "\"\n" + EAGER + more);
  }

  @Test
  void findsASignalOnItsChannelAndNoOtherUntilItEnds(@TempDir Path folder) throws IOException {
    Path signal = Files.createFile(folder.resolve("on"));
    // 1.5 MHz inside channel 44, and so just beside channel 40.
    try (RunningSensor sensor = sensor(",block=131072,tone=5211.5e6,while=" + signal, "")) {
      sensor.radios =
          List.of(
              RunningSensor.radio("beside", 40),
              RunningSensor.radio("on", 44),
              RunningSensor.radio("above", 48));
      sensor.awaitCount("sdr.sweeps", 10);
      assertThat(sensor.readings("on")).contains(new Reading.Primary(true), new Reading.Busy(1));
      for (String quiet : List.of("beside", "above")) {
        assertThat(sensor.readings(quiet))
            .containsOnly(new Reading.Primary(false), new Reading.Busy(0));
      }
      sensor.reports.clear();
      Files.delete(signal);
      sensor.awaitNext("on", new Reading.Primary(false));
      Files.createFile(signal);
      RunningSensor.until(() -> sensor.counter("sdr.alarms") == 2);
    }
  }

  @Test
  void debiansDriverForRtlSdrFindsACarrierInEverySweepAndOnlyWhereItIs() {
    Prerequisite.file(
        Path.of("/usr/share/doc/soapysdr0.8-module-rtlsdr"), "soapysdr0.8-module-rtlsdr");
    try (RunningSensor sensor =
        new RunningSensor(
            "device = \"driver=rtlsdr\", primary { bands = \"470-480 MHz\", duty = 0, hold = 0 }")) {
      sensor.radios =
          Stream.of(472, 474, 476)
              .map(mhz -> new Tuning("at" + mhz, mhz, LinkType.WIRELESS, new Channel(mhz, 2)))
              .toList();
      sensor.awaitCount("sdr.sweeps", 7);

      assertThat(sensor.readings("at474"))
          .containsOnly(new Reading.Primary(true), new Reading.Busy(1));
      for (String quiet : List.of("at472", "at476")) {
        assertThat(sensor.readings(quiet))
            .containsOnly(new Reading.Primary(false), new Reading.Busy(0));
      }
    }
  }

  @Test
  void noiseAloneRaisesNoAlarmInTenThousandSweeps() {
    try (RunningSensor sensor = sensor("", "interval = 0, calibration = 0")) {
      sensor.radios = List.of(RunningSensor.radio("low", 36));
      sensor.awaitCount("sdr.sweeps", 10_010);
      assertThat(sensor.counter("sdr.alarms")).isZero();
      assertThat(sensor.counter("sdr.rows.skipped")).isZero();
      List<Reading> readings = sensor.readings("low");
      assertThat(readings)
          .filteredOn(one -> !(one instanceof Reading.Noise))
          .containsOnly(new Reading.Primary(false), new Reading.Busy(0));
      // Noise of power 2 x 0.01^2 over 64 bins; a Hann window's bins are 1.5 bins wide.
      double expectedDb = 10 * Math.log10(2e-4 / 64 * 1.5);
      assertThat(readings)
          .filteredOn(Reading.Noise.class::isInstance)
          .last()
          .satisfies(
              one -> assertThat(((Reading.Noise) one).dbm()).isCloseTo(expectedDb, within(0.5)));
    }
  }

  @Test
  void aDriverThatCrashesEndsOnlyItsOwnProcess() {
    try (RunningSensor sensor = sensor(",fault=crash", "interval = 0")) {
      assertThat(sensor.awaitFailure()).startsWith("the receiver ended with status");
    }
  }

  @Test
  void aDriverThatHangsIsKilled() {
    try (RunningSensor sensor = sensor(",fault=hang", "interval = 0, timeout = 3 s")) {
      assertThat(sensor.awaitFailure()).startsWith("no sweep row for 3 s");
      RunningSensor.until(() -> ProcessHandle.current().children().findAny().isEmpty());
    }
  }

  @Test
  void aMissingLibraryOrDeviceIsNamed() {
    try (RunningSensor noLibrary = sensor("", "library = libabsent.so");
        RunningSensor noDevice = sensor("-absent", "")) {
      assertThat(noLibrary.awaitFailure()).contains("libabsent.so", "install libSoapySDR");
      assertThat(noDevice.awaitFailure()).contains("no device \"driver=test-absent\"");
    }
  }
}
