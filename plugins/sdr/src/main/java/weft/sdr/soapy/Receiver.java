package weft.sdr.soapy;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * How to drive a libSoapySDR device. {@code reference.conf} explains each value.
 *
 * @param antenna empty for the driver's choice
 */
public record Receiver(
    String library,
    String device,
    String antenna,
    double sampleRateHz,
    double gainDb,
    Duration settle,
    Duration interval) {

  /** The command that runs {@link Sweeper} for this receiver in a small JVM of its own. */
  public List<String> command() {
    List<String> words = new ArrayList<>();
    words.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    words.addAll(
        List.of(
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-XX:-UsePerfData",
            "-Xms4m",
            "-Xmx48m",
            "-XX:+SuppressFatalErrorMessage",
            "-XX:-CreateCoredumpOnCrash"));
    if (Runtime.version().feature() >= 22) {
      words.add("--enable-native-access=ALL-UNNAMED");
    }
    for (String name : System.getProperties().stringPropertyNames()) {
      if (name.matches("java\\.io\\.tmpdir|jna\\.(tmpdir|library\\.path|boot\\.library\\..*)")) {
        words.add("-D" + name + "=" + System.getProperty(name));
      }
    }
    words.addAll(
        List.of(
            "-cp",
            System.getProperty("java.class.path"),
            Sweeper.class.getName(),
            library,
            device,
            antenna));
    words.addAll(Stream.of(sampleRateHz, gainDb, settle, interval).map(Object::toString).toList());
    return words;
  }

  /** The reverse of {@link #command}, from the program's arguments. */
  static Receiver of(String[] words) {
    return new Receiver(
        words[0],
        words[1],
        words[2],
        Double.parseDouble(words[3]),
        Double.parseDouble(words[4]),
        Duration.parse(words[5]),
        Duration.parse(words[6]));
  }

  /** Loads libSoapySDR into this process, which the daemon itself never does. */
  public void checkLibrary() throws IOException {
    SoapyDevice.checkLibrary(library);
  }
}
