package weft.core.wire;

import java.util.List;
import weft.core.net.Bytes;
import weft.core.report.Row;

/** Spells out the unicasts between Weft neighbours. */
public final class ProbeDissector implements Dissector {
  @Override
  public int port() {
    return Ports.PROBE;
  }

  @Override
  public List<Row> dissect(Bytes payload) {
    return Signature.dissect(port(), payload, ProbeDissector::addRows);
  }

  private static void addRows(Bytes content, List<Row> rows) {
    Probe probe = ProbeCodec.decode(content).orElse(null);
    if (probe instanceof Probe.Stored stored) {
      rows.add(new Row().put("type", "Stored"));
      stored.messages().forEach(message -> rows.add(OlsrDissector.row(message)));
    } else if (probe instanceof Probe.Extensions extensions) {
      rows.add(new Row().put("type", "Extensions"));
      extensions.packet().messages().forEach(message -> rows.add(OlsrDissector.row(message)));
    } else if (probe instanceof Probe.Multicast multicast) {
      rows.add(new Row().put("type", "Multicast").put("copy", multicast.copy()));
      multicast.packet().messages().forEach(message -> rows.add(OlsrDissector.row(message)));
    } else if (probe == null) {
      rows.add(new Row().put("type", "unknown probe").put("bytes", content.length()));
    } else {
      String type = probe.getClass().getSimpleName();
      // Programs that read this output know a train's packets by their released name.
      String shown = probe instanceof Probe.TrainPacket ? "TrainCar" : type;
      rows.add(
          new Row().put("type", shown).put("fields", probe.toString().substring(type.length())));
    }
  }
}
