package weft.sdr;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weft.core.settings.Settings;
import weft.core.settings.Values;
import weft.sdr.detect.Criteria;
import weft.sdr.soapy.Receiver;
import weft.sdr.sweep.Band;

/** Reads one sensor's section, with the {@code sdr} section behind it. */
final class SensorSettings {
  private static final List<String> SUPPLIES = List.of("device", "command", "file");
  private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|'([^']*)'|(\\S+)");
  private static final Duration DAY = Duration.ofDays(1);

  private final Settings own;
  private final Settings shared;

  SensorSettings(Settings own, Settings shared) {
    this.own = own;
    this.shared = shared;
  }

  static void checkShared(Settings shared) {
    SensorSettings settings = new SensorSettings(shared, shared);
    settings.timeout();
    settings.criteria();
    settings.receiver("");
  }

  Supply supply() {
    Set<String> known = shared.names();
    known.remove("sensors");
    known.addAll(SUPPLIES);
    own.allowOnly(known);
    if (own.has("primary")) {
      own.section("primary").allowOnly(shared.section("primary").names());
    }
    List<String> chosen = SUPPLIES.stream().filter(own::has).toList();
    if (chosen.size() != 1) {
      throw own.error(
          chosen.isEmpty() ? "device" : chosen.get(1),
          "a sensor has one supply; set exactly one of device, command and file");
    }
    return switch (chosen.get(0)) {
      case "device" -> new Supply.FromDevice(receiver(own.text("device")));
      case "command" -> new Supply.FromCommand(command());
      default -> new Supply.FromFile(own.get("file", Path::of));
    };
  }

  private List<String> command() {
    List<String> words = own.list("command", word -> word);
    if (!(own.config().getAnyRef("command") instanceof List)) {
      words = own.get("command", SensorSettings::split);
    }
    if (words.isEmpty() || words.get(0).isEmpty() || String.join("", words).contains("\0")) {
      throw own.error("command", "no program; write one like \"hackrf_sweep -f 5150:5350\"");
    }
    return words;
  }

  private static List<String> split(String line) {
    List<String> words = new ArrayList<>();
    for (Matcher word = WORD.matcher(line); word.find(); ) {
      String bare = word.group(3);
      if (bare != null && bare.matches("[0-9]?[|&;<>].*")) {
        throw new IllegalArgumentException(
            "\"" + bare + "\" needs a shell, and none is used; put the line in a script");
      }
      words.add(bare == null ? word.group().substring(1, word.group().length() - 1) : bare);
    }
    return words;
  }

  Duration timeout() {
    return duration("timeout", Duration.ofMillis(200), Duration.ofHours(1));
  }

  Criteria criteria() {
    double thresholdDb = decibels("threshold", 1, 60);
    double hysteresisDb = decibels("hysteresis", 0, 60);
    if (hysteresisDb >= thresholdDb) {
      throw from("threshold")
          .error("threshold", "energy could never end; raise this above hysteresis, or lower that");
    }
    return new Criteria(
        thresholdDb,
        hysteresisDb,
        from("noise-floor").has("noise-floor") ? decibels("noise-floor", -300, 300) : null,
        duration("relearn", Duration.ZERO, DAY),
        from("calibration").has("calibration") ? decibels("calibration", -300, 300) : null,
        duration("busy-window", Duration.ofMillis(100), Duration.ofHours(1)),
        new Criteria.Primary(
            from("primary.bands").list("primary.bands", Band::parse),
            from("primary.duty").number("primary.duty", 0, 1),
            duration("primary.window", Duration.ZERO, Duration.ofMinutes(10)),
            duration("primary.hold", Duration.ZERO, DAY),
            duration("primary.region", Duration.ZERO, DAY)));
  }

  private Receiver receiver(String device) {
    double rateHz = from("sample-rate").get("sample-rate", Band::hertz);
    if (rateHz < 200e3 || rateHz > 200e6) {
      throw from("sample-rate").error("sample-rate", "out of range; write from 200 kHz to 200 MHz");
    }
    return new Receiver(
        from("library").text("library"),
        device,
        from("antenna").optional("antenna", name -> name).orElse(""),
        rateHz,
        decibels("gain", -100, 200),
        duration("settle", Duration.ZERO, Duration.ofSeconds(1)),
        duration("interval", Duration.ZERO, timeout().dividedBy(2)));
  }

  private Settings from(String key) {
    return own.has(key) ? own : shared;
  }

  private Duration duration(String key, Duration min, Duration max) {
    return from(key).duration(key, min, max);
  }

  private double decibels(String key, double min, double max) {
    return from(key).get(key, text -> Values.number(text.replaceFirst("(?i)db$", ""), min, max));
  }
}
