package weft.pcap;

import static weft.fuzz.Oracles.require;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import weft.app.control.Json;
import weft.core.net.Bytes;
import weft.core.net.Channel;
import weft.core.spectrum.Reading;
import weft.core.wire.Dissector;
import weft.core.wire.OlsrDissector;
import weft.core.wire.ProbeDissector;
import weft.fuzz.Oracles;
import weft.pcap.capture.Capture;
import weft.pcap.frame.LinkLayer;
import weft.racarp.wire.AodvDissector;

/** Takes frames as {@code weft decode} and a monitor interface do. */
public final class FrameOracle {
  private static final List<Dissector> DISSECTORS =
      List.of(new OlsrDissector(), new ProbeDissector(), new AodvDissector());

  private FrameOracle() {}

  public static void decode(LinkLayer layer, Bytes frame) {
    Capture.Frame captured = new Capture.Frame(Instant.EPOCH, frame, frame.length());
    for (Decoder.Line line : new Decoder(layer, DISSECTORS).decode(1, captured)) {
      Oracles.line(line.toText());
      require(Json.line(line.toJson()).indexOf('\n') < 0, "the JSON is one line", line);
    }
  }

  public static void meter(List<Bytes> frames) {
    AirtimeMeter meter = new AirtimeMeter(Channel.ofNumber(36));
    frames.forEach(frame -> meter.add(frame, frame.length()));
    for (Reading reading : meter.readings(Duration.ofMillis(10))) {
      if (reading instanceof Reading.Busy busy) {
        require(busy.fraction() > 0 && busy.fraction() <= 1, "busy time is a share", busy);
      } else {
        require(((Reading.Noise) reading).dbm() < 0, "noise is below a milliwatt", reading);
      }
    }
  }
}
