package weft.core.wire;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.core.report.Row;

/**
 * The trailer that authenticates a datagram on any port. It starts with a header that lets a node
 * without keys skip it: that of an OLSR message on the OLSR port, that of an AODV extension on the
 * others. It is found from the end.
 *
 * @param signed the datagram up to the first MAC, which is what the MACs cover
 * @param content the datagram as it was before it was signed
 * @param index random per run and interface; with {@code counter}, it never repeats
 * @param destination as {@link #fold} gives it
 * @param macs by key ID
 */
public record Signature(
    Bytes signed,
    Bytes content,
    long index,
    long counter,
    Address destination,
    Map<Integer, Bytes> macs) {
  public static final int MAC_BYTES = 16;
  public static final int MAX_KEYS = 4;

  static final int OLSR_TYPE = 223;

  private static final int OLSR_HEADER_BYTES = 12;
  private static final int FIELD_BYTES = 8 + 4 + 4;
  private static final int MAGIC = 0x576654;
  private static final int EXTENSION_TYPE = 119;

  /** The sender of a trailer on the OLSR port, and its next message number. */
  public record Header(Address originator, int sequence) {}

  /** How much signing with this many keys adds to a datagram, at most. */
  public static int overhead(int keys) {
    return keys == 0 ? 0 : length(Ports.OLSR, keys);
  }

  /** An address in four bytes: an IPv4 one itself, and the XOR of an IPv6 one's four words. */
  public static Address fold(Address address) {
    long half = address.high() ^ address.low();
    return Address.v4((int) (half ^ half >>> 32));
  }

  private static int length(int port, int keys) {
    int header = port == Ports.OLSR ? OLSR_HEADER_BYTES : 2;
    return header + FIELD_BYTES + ((keys * (1 + MAC_BYTES) + 3) & ~3) + 4;
  }

  /**
   * The datagram's payload with a trailer.
   *
   * @param header is asked only on the OLSR port. olsrd puts even a one-hop message through its
   *     duplicate check, so the trailer needs a true originator and number
   * @param sign gives the MAC for a key ID
   */
  public static Bytes append(
      Datagram datagram,
      Supplier<Header> header,
      long index,
      long counter,
      Collection<Integer> keyIds,
      BiFunction<Integer, Bytes, Bytes> sign) {
    Bytes content = datagram.payload();
    int length = length(datagram.port(), keyIds.size());
    WireWriter out = new WireWriter();
    if (datagram.port() == Ports.OLSR) {
      out.u16(content.length() + length).bytes(content.slice(2, content.length()));
      Header own = header.get();
      out.u8(OLSR_TYPE).u8(0).u16(length).address(own.originator()).u8(1).u8(0).u16(own.sequence());
    } else {
      out.bytes(content).u8(EXTENSION_TYPE).u8(length - 2);
    }
    Bytes signed = out.u64(index).u32(counter).address(fold(datagram.peer())).toBytes();
    keyIds.forEach(id -> out.u8(id).bytes(sign.apply(id, signed)));
    out.zeros(content.length() + length - 4 - out.length());
    return out.u32(MAGIC << 8 | keyIds.size()).toBytes();
  }

  /** The trailer of a payload, if it has one. */
  public static Optional<Signature> find(int port, Bytes payload) {
    int end = payload.length();
    if (end < 4 || new WireReader(payload.slice(end - 4, end)).u32() >> 8 != MAGIC) {
      return Optional.empty();
    }
    int keys = payload.at(end - 1);
    int start = end - length(port, keys);
    boolean olsr = port == Ports.OLSR;
    if (keys < 1
        || keys > MAX_KEYS
        || start < 2
        || payload.at(start) != (olsr ? OLSR_TYPE : EXTENSION_TYPE)) {
      return Optional.empty();
    }
    int fields = start + (olsr ? OLSR_HEADER_BYTES : 2);
    Bytes content =
        olsr
            ? new WireWriter().u16(start).bytes(payload.slice(2, start)).toBytes()
            : payload.slice(0, start);
    WireReader in = new WireReader(payload.slice(fields, end));
    Map<Integer, Bytes> macs = new TreeMap<>();
    Signature signature =
        new Signature(
            payload.slice(0, fields + FIELD_BYTES),
            content,
            in.u64(),
            in.u32(),
            in.address(),
            macs);
    for (int i = 0; i < keys; i++) {
      macs.put(in.u8(), in.bytes(MAC_BYTES));
    }
    return Optional.of(signature);
  }

  /** Dissects a payload's content, and adds a row for its trailer or for bad bytes. */
  public static List<Row> dissect(int port, Bytes payload, BiConsumer<Bytes, List<Row>> content) {
    List<Row> rows = new ArrayList<>();
    Optional<Signature> trailer = find(port, payload);
    try {
      content.accept(trailer.map(Signature::content).orElse(payload), rows);
    } catch (Malformed bad) {
      rows.add(new Row().put("type", "malformed").put("cause", bad.getMessage()));
    }
    trailer.ifPresent(
        found ->
            rows.add(
                new Row()
                    .put("type", "signature")
                    .put("keys", found.macs.keySet())
                    .put("counter", found.counter)));
    return rows;
  }
}
