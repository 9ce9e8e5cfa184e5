package weft.core.wire;

import java.util.List;
import weft.core.net.Bytes;
import weft.core.report.Row;

/**
 * Spells out the datagrams of one UDP port for people; found by {@link java.util.ServiceLoader}.
 */
public interface Dissector {
  /** The UDP port whose datagrams it reads. */
  int port();

  /** A row per message, starting with its "type". Bad bytes give a row of type "malformed". */
  List<Row> dissect(Bytes payload);
}
