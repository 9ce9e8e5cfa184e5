package weft.core.wire;

import java.util.List;
import weft.core.net.Bytes;
import weft.core.net.LinkMetrics;
import weft.core.net.Radio;
import weft.core.net.Rate;
import weft.core.report.Row;
import weft.core.settings.Values;

/** Spells out OLSR packets, Weft's extensions included. */
public final class OlsrDissector implements Dissector {
  @Override
  public int port() {
    return Ports.OLSR;
  }

  @Override
  public List<Row> dissect(Bytes payload) {
    return Signature.dissect(
        port(),
        payload,
        (content, rows) ->
            Packet.decode(content).messages().forEach(message -> rows.add(row(message))));
  }

  static Row row(Message message) {
    Row row =
        new Row()
            .put("type", typeName(message.type()))
            .put("originator", message.originator())
            .put("sequence", message.sequence())
            .put("ttl", message.ttl())
            .put("hops", message.hops())
            .seconds("validity", message.validityNanos());
    Bytes body = message.body();
    switch (message.type()) {
      case Message.HELLO -> add(Hello.decodeRfc(body), row);
      case Message.TC -> add(Tc.decodeRfc(body), row);
      case Message.LQ_HELLO -> add(Hello.decode(body), row);
      case Message.LQ_TC -> add(Tc.decode(body), row);
      case Message.MID -> row.put("aliases", Mid.decode(body).aliases());
      case Message.HNA -> add(Hna.decode(body), row);
      case Message.NAMES ->
          row.put(
              "names",
              Names.decode(body).hosts().stream()
                  .map(host -> host.address() + " " + host.name())
                  .toList());
      case Message.WEFT_HELLO -> WeftHello.decode(body).ifPresent(hello -> add(hello, row));
      case Message.WEFT_ADVERT -> {
        AdvertPart.decode(body).ifPresent(part -> add(part, row));
        AdvertDelta.decode(body)
            .ifPresent(
                delta ->
                    row.put("version", delta.version())
                        .put("base", delta.base())
                        .put("editBytes", delta.edits().length()));
      }
      default -> row.put("bytes", body.length());
    }
    return row;
  }

  private static String typeName(int type) {
    return switch (type) {
      case Message.HELLO -> "HELLO";
      case Message.TC -> "TC";
      case Message.LQ_HELLO -> "LQ_HELLO";
      case Message.LQ_TC -> "LQ_TC";
      case Message.MID -> "MID";
      case Message.HNA -> "HNA";
      case Message.NAMES -> "NAMES";
      case Message.WEFT_HELLO -> "WEFT_HELLO";
      case Message.WEFT_ADVERT -> "WEFT_ADVERT";
      default -> "type " + type;
    };
  }

  private static void add(Hello hello, Row row) {
    row.seconds("interval", hello.intervalNanos()).put("willingness", hello.willingness());
    row.put(
        "neighbors",
        hello.entries().stream()
            .map(
                entry ->
                    entry.address()
                        + " "
                        + Values.word(entry.link())
                        + " "
                        + Values.word(entry.role())
                        + text(entry.quality()))
            .toList());
  }

  private static void add(Tc tc, Row row) {
    row.put("ansn", tc.ansn()).put("whole", tc.whole());
    row.put(
        "neighbors",
        tc.edges().stream().map(edge -> edge.neighbor() + text(edge.quality())).toList());
  }

  private static void add(Hna hna, Row row) {
    row.put("networks", hna.networks());
    if (!hna.refused().isEmpty()) {
      row.put("refused", hna.refused());
    }
  }

  private static void add(WeftHello hello, Row row) {
    row.put("run", Integer.toHexString(hello.run()))
        .put("radio", hello.radio())
        .put("digest", Integer.toHexString(hello.digest()))
        .put("silenced", hello.has(WeftHello.SILENCED))
        .put("costFactor", hello.costPercent() / 100.0)
        .millis("hold", (double) hello.holdMillis());
  }

  private static void add(AdvertPart part, Row row) {
    row.put("version", part.version()).put("part", (part.index() + 1) + " of " + part.count());
    if (part.count() == 1) {
      Advert advert = AdvertCodec.decode(part.piece());
      row.put("mode", advert.foreign() ? "gone" : advert.mode())
          .put("digest", Integer.toHexString(advert.digest()))
          .put("name", advert.name())
          .put("aliases", advert.aliases())
          .put("prefixes", advert.prefixes())
          .put("radios", advert.radios().stream().map(OlsrDissector::text).toList())
          .put("links", advert.links().stream().map(OlsrDissector::text).toList())
          .put("modeDataBytes", advert.modeData().length());
    }
  }

  private static String text(Quality quality) {
    if (quality.layout() == Layout.RFC3626) {
      return "";
    }
    return " "
        + quality.lq()
        + "/"
        + quality.nlq()
        + (quality.layout() == Layout.ETX_FFETH ? " ffeth" : "");
  }

  private static String text(Radio radio) {
    return radio.id()
        + " "
        + Values.word(radio.type())
        + (radio.channel() == null ? "" : " channel " + radio.channel())
        + (radio.busyPercent() == Radio.UNKNOWN ? "" : " busy " + radio.busyPercent() + "%")
        + (radio.region() ? " region" : "")
        + (radio.primary() ? " primary" : "");
  }

  private static String text(Advert.Link link) {
    LinkMetrics metrics = link.metrics();
    return link.neighbor()
        + " radio "
        + link.radio()
        + ">"
        + link.neighborRadio()
        + text(link.quality())
        + (metrics.rateBps() == 0 ? "" : " rate " + new Rate(metrics.rateBps()))
        + (metrics.loadBps() == 0 ? "" : " load " + new Rate(metrics.loadBps()))
        + (metrics.rttMicros() == 0 ? "" : " rtt " + metrics.rttMicros() + " us");
  }
}
