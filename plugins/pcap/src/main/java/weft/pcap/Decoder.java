package weft.pcap;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import weft.core.report.Printable;
import weft.core.report.Row;
import weft.core.wire.Dissector;
import weft.core.wire.Ports;
import weft.pcap.capture.Capture;
import weft.pcap.frame.LinkLayer;
import weft.pcap.frame.UdpPacket;

/** Finds the datagrams of known ports in frames, and has their dissectors spell them out. */
final class Decoder {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("HH:mm:ss.SSSSSS", Locale.ROOT).withZone(ZoneOffset.UTC);

  /** One message, with the frame that carried it. Frames count from 1, as in Wireshark. */
  record Line(long frame, Instant time, UdpPacket packet, Row message) {
    Map<String, @Nullable Object> toJson() {
      Map<String, @Nullable Object> json = new LinkedHashMap<>();
      json.put("frame", frame);
      json.put("time", time.toString());
      json.put("from", packet.source().toString());
      json.put("to", packet.destination().toString());
      json.put("port", packet.destinationPort());
      json.put("message", message.toJson());
      return json;
    }

    String toText() {
      StringJoiner text = new StringJoiner(" ");
      text.add(TIME.format(time)).add(packet.source() + " > " + packet.destination());
      message
          .toJson()
          .forEach(
              (key, value) -> {
                if (value != null) {
                  text.add(key.equals("type") ? value.toString() : key + "=" + value);
                }
              });
      return Printable.of(text.toString());
    }
  }

  private final LinkLayer layer;
  private final Map<Integer, Dissector> dissectors = new HashMap<>();

  Decoder(LinkLayer layer, Iterable<Dissector> dissectors) {
    this.layer = layer;
    dissectors.forEach(dissector -> this.dissectors.put(dissector.port(), dissector));
  }

  List<Line> decode(long number, Capture.Frame frame) {
    return layer.packets(frame.bytes()).stream()
        .flatMap(ip -> UdpPacket.of(ip).stream())
        .flatMap(udp -> messages(udp).stream().map(row -> new Line(number, frame.time(), udp, row)))
        .toList();
  }

  private List<Row> messages(UdpPacket packet) {
    Dissector dissector = dissectors.get(packet.destinationPort());
    // Over IPv6, the other ports carry olsrd's and AODV's layouts for that family.
    if (dissector == null || (packet.source().v6() && packet.destinationPort() != Ports.PROBE)) {
      return List.of();
    }
    return packet.whole()
        ? dissector.dissect(packet.payload())
        : List.of(new Row().put("type", "truncated").put("bytes", packet.payload().length()));
  }
}
