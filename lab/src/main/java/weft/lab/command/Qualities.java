package weft.lab.command;

import java.util.Map;
import java.util.TreeMap;
import picocli.CommandLine.Option;
import weft.core.report.Request;
import weft.lab.topology.Direction;
import weft.lab.topology.DirectionSettings;

/** The options that set loss, rate, burst, delay and SNR. */
final class Qualities {
  private final Map<String, String> written = new TreeMap<>();

  @Option(names = "--loss", paramLabel = "SHARE", description = "Frames to drop, such as 30%%.")
  void loss(String text) {
    written.put("loss", text);
  }

  @Option(names = "--rate", paramLabel = "RATE", description = "Such as 20Mbit/s, or unlimited.")
  void rate(String text) {
    written.put("rate", text);
  }

  @Option(names = "--burst", paramLabel = "SIZE", description = "The rate's burst, such as 8kB.")
  void burst(String text) {
    written.put("burst", text);
  }

  @Option(names = "--delay", paramLabel = "TIME", description = "One way, such as 25ms.")
  void delay(String text) {
    written.put("delay", text);
  }

  @Option(names = "--snr", paramLabel = "DB", description = "For a link on 802.11, such as 22.")
  void snr(String text) {
    written.put("snr", text);
  }

  /** A request that carries them as its arguments. */
  Request request(String command) {
    return new Request(command, written);
  }

  /** A direction with those that a request carries. */
  static Direction apply(Request request, Direction start) {
    Direction way = start;
    for (String key : DirectionSettings.KEYS) {
      Direction before = way;
      way =
          request.optional(key, text -> DirectionSettings.apply(before, key, text)).orElse(before);
    }
    return way;
  }
}
