package weft.core.wire;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import weft.core.net.Bytes;

/**
 * The body of an advertisement message that says only how one version differs from the last. It
 * edits the encoded bytes, so the result is exact even where it has fields of a later release.
 *
 * @param base the version that it applies to
 * @param edits each is the bytes to keep (2), to drop (2) and to insert (2), and then the inserted
 *     ones. What is left after the last is kept.
 */
public record AdvertDelta(int run, long version, long base, Bytes edits) {
  private static final int FORMAT = 2;
  private static final int HEADER_BYTES = 16;
  private static final int FIELD_HEADER_BYTES = 3;

  /** Empty unless it fits one message. Both arguments are as {@link AdvertCodec} encodes them. */
  public static Optional<AdvertDelta> between(
      int run, long version, long base, Bytes before, Bytes after) {
    if (Math.max(before.length(), after.length()) > Character.MAX_VALUE) {
      return Optional.empty();
    }
    Bytes edits = edits(before, after);
    return HEADER_BYTES + edits.length() > Message.FLOODED_BODY_LIMIT
        ? Optional.empty()
        : Optional.of(new AdvertDelta(run, version, base, edits));
  }

  /** Fields keep their order, so one pass finds the runs of them that differ. */
  private static Bytes edits(Bytes before, Bytes after) {
    List<Bytes> old = fields(before);
    List<Bytes> fresh = fields(after);
    Set<Bytes> known = new HashSet<>(old);
    WireWriter out = new WireWriter();
    int kept = 0;
    for (int i = 0, j = 0; i < old.size() || j < fresh.size(); ) {
      WireWriter inserted = new WireWriter();
      while (j < fresh.size() && (i == old.size() || !known.contains(fresh.get(j)))) {
        inserted.bytes(fresh.get(j++));
      }
      WireWriter dropped = new WireWriter();
      while (i < old.size() && (j == fresh.size() || !old.get(i).equals(fresh.get(j)))) {
        dropped.bytes(old.get(i++));
      }
      if (inserted.length() + dropped.length() > 0) {
        kept = replace(kept, dropped.toBytes(), inserted.toBytes(), out);
      }
      if (i < old.size()) {
        kept += old.get(i++).length();
        j++;
      }
    }
    return out.toBytes();
  }

  /** Writes one edit without the ends that stay the same, and gives the length of the second. */
  private static int replace(int kept, Bytes old, Bytes fresh, WireWriter out) {
    int shorter = Math.min(old.length(), fresh.length());
    int head = 0;
    while (head < shorter && old.at(head) == fresh.at(head)) {
      head++;
    }
    int tail = 0;
    while (head + tail < shorter
        && old.at(old.length() - 1 - tail) == fresh.at(fresh.length() - 1 - tail)) {
      tail++;
    }
    Bytes inserted = fresh.slice(head, fresh.length() - tail);
    out.u16(kept + head).u16(old.length() - head - tail).u16(inserted.length()).bytes(inserted);
    return tail;
  }

  private static List<Bytes> fields(Bytes encoded) {
    List<Bytes> fields = new ArrayList<>();
    int at = 0;
    for (Field field : Field.readAll(new WireReader(encoded))) {
      int end = at + FIELD_HEADER_BYTES + field.value().length();
      fields.add(encoded.slice(at, end));
      at = end;
    }
    return fields;
  }

  /** The new version's bytes. Edits that run past the end are {@link Malformed}. */
  public Bytes apply(Bytes before) {
    WireReader old = new WireReader(before);
    WireWriter out = new WireWriter();
    for (WireReader in = new WireReader(edits); in.hasMore(); ) {
      out.bytes(old.bytes(in.u16()));
      old.bytes(in.u16());
      out.bytes(in.bytes(in.u16()));
    }
    return out.bytes(old.rest()).toBytes();
  }

  /** Empty for any other format. */
  public static Optional<AdvertDelta> decode(Bytes body) {
    WireReader in = new WireReader(body);
    if (in.u8() != FORMAT) {
      return Optional.empty();
    }
    in.u8();
    AdvertDelta delta = new AdvertDelta((int) in.u32(), in.u32(), in.u32(), in.bytes(in.u16()));
    if (delta.base == 0 || !AdvertPart.newer(delta.version, delta.base)) {
      throw new Malformed("a change from version " + delta.base + " to " + delta.version);
    }
    return Optional.of(delta);
  }

  public Bytes encode() {
    WireWriter out = new WireWriter().u8(FORMAT).u8(0).u32(run).u32(version).u32(base);
    return out.u16(edits.length()).bytes(edits).align().toBytes();
  }
}
