package weft.core.wire;

import java.util.ArrayList;
import java.util.List;
import weft.core.net.Bytes;

/**
 * A type-length-value field: type (1 byte), length (2), value. A zero byte in place of a type is
 * padding. Readers skip types that they do not know, and bytes at the end of a value that they do.
 */
public record Field(int type, Bytes value) {
  public static List<Field> readAll(WireReader in) {
    List<Field> fields = new ArrayList<>();
    while (in.hasMore()) {
      int type = in.u8();
      if (type != 0) {
        fields.add(new Field(type, in.bytes(in.u16())));
      }
    }
    return fields;
  }

  /** Appends a field whose value is what {@code value} holds. */
  public static void write(WireWriter out, int type, WireWriter value) {
    if (value.length() > 0xFFFF) {
      throw new IllegalArgumentException("a field holds at most 65535 bytes");
    }
    out.u8(type).u16(value.length()).bytes(value.toBytes());
  }

  public WireReader reader() {
    return new WireReader(value);
  }
}
