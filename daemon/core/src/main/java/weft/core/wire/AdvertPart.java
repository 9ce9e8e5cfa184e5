package weft.core.wire;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import weft.core.net.Bytes;

/**
 * The body of a Weft advertisement message: one piece of an encoded {@link Advert}. Only a complete
 * set of pieces is used.
 *
 * @param version grows by one with each new advertisement and wraps, leaving out 0; its low 16 bits
 *     are the ANSN of the TC that goes with it
 */
public record AdvertPart(int run, long version, int index, int count, Bytes piece) {
  public static final int MAX_PARTS = 2048;
  public static final long MAX_VERSION = 0xFFFF_FFFFL;

  private static final int FORMAT = 1;
  private static final int HEADER_BYTES = 16;
  private static final int PIECE_LIMIT = Message.FLOODED_BODY_LIMIT - HEADER_BYTES;

  /**
   * Compares versions as serial numbers (RFC 1982), so that each has a successor. 0 stands for
   * none, and is older than all.
   */
  public static boolean newer(long version, long than) {
    return version != 0 && (than == 0 || (int) (version - than) > 0);
  }

  public static List<AdvertPart> split(int run, long version, Bytes encoded) {
    int count = Math.max(1, (encoded.length() + PIECE_LIMIT - 1) / PIECE_LIMIT);
    List<AdvertPart> parts = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int end = Math.min(encoded.length(), (i + 1) * PIECE_LIMIT);
      parts.add(new AdvertPart(run, version, i, count, encoded.slice(i * PIECE_LIMIT, end)));
    }
    return parts;
  }

  /** Empty for a format that this release cannot read; such a message is only relayed. */
  public static Optional<AdvertPart> decode(Bytes body) {
    WireReader in = new WireReader(body);
    if (in.u8() != FORMAT) {
      return Optional.empty();
    }
    in.u8();
    AdvertPart part =
        new AdvertPart((int) in.u32(), in.u32(), in.u16(), in.u16(), in.bytes(in.u16()));
    if (part.index >= part.count || part.count > MAX_PARTS || part.version == 0) {
      throw new Malformed(
          "part " + part.index + " of " + part.count + " of version " + part.version);
    }
    return Optional.of(part);
  }

  public Bytes encode() {
    WireWriter out = new WireWriter().u8(FORMAT).u8(0).u32(run).u32(version).u16(index).u16(count);
    return out.u16(piece.length()).bytes(piece).align().toBytes();
  }
}
