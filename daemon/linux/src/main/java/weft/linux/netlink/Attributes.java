package weft.linux.netlink;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;

/**
 * A run of netlink attributes, looked up by type. It is a view of the receive buffer, valid only
 * while its message is being handled. An attribute that is too short counts as absent.
 */
public final class Attributes {
  private static final int HEADER = 4;
  private static final int TYPE_MASK = 0x3FFF;

  private final ByteBuffer buffer;
  private final int start;
  private final int end;

  /** The attributes between two offsets of a buffer in the machine's byte order. */
  public Attributes(ByteBuffer buffer, int start, int end) {
    this.buffer = buffer;
    this.start = start;
    this.end = end;
  }

  public boolean has(int type) {
    return find(type, 0) >= 0;
  }

  public int u8(int type, int absent) {
    int at = find(type, 1);
    return at < 0 ? absent : buffer.get(at) & 0xFF;
  }

  public int u16(int type, int absent) {
    int at = find(type, 2);
    return at < 0 ? absent : buffer.getShort(at) & 0xFFFF;
  }

  public int u32(int type, int absent) {
    int at = find(type, 4);
    return at < 0 ? absent : buffer.getInt(at);
  }

  public long u64(int type, long absent) {
    int at = find(type, 8);
    return at < 0 ? absent : buffer.getLong(at);
  }

  /** A 32-bit value in network byte order. */
  public int be32(int type, int absent) {
    int at = find(type, 4);
    return at < 0 ? absent : bytesAt(at, 4).order(ByteOrder.BIG_ENDIAN).getInt();
  }

  /** A 64-bit value in network byte order. */
  public long be64(int type, long absent) {
    int at = find(type, 8);
    return at < 0 ? absent : bytesAt(at, 8).order(ByteOrder.BIG_ENDIAN).getLong();
  }

  /** Text up to its terminator; empty if absent. */
  public String string(int type) {
    byte[] bytes = bytes(type);
    int length = 0;
    while (length < bytes.length && bytes[length] != 0) {
      length++;
    }
    return new String(bytes, 0, length, StandardCharsets.UTF_8);
  }

  /** A copy of the value; empty if absent. */
  public byte[] bytes(int type) {
    int at = find(type, 0);
    byte[] bytes = new byte[at < 0 ? 0 : valueLength(at)];
    buffer.get(Math.max(at, 0), bytes);
    return bytes;
  }

  /** A view of a value that is a C structure, in the machine's byte order; empty if absent. */
  public ByteBuffer struct(int type) {
    int at = find(type, 0);
    return (at < 0 ? bytesAt(0, 0) : bytesAt(at, valueLength(at))).order(buffer.order());
  }

  public @Nullable Address address(int type) {
    byte[] bytes = bytes(type);
    return bytes.length == 4 || bytes.length == 16 ? Address.of(bytes) : null;
  }

  /** The attributes inside one; none if it is absent. */
  public Attributes nested(int type) {
    int at = find(type, 0);
    return at < 0 ? new Attributes(buffer, 0, 0) : new Attributes(buffer, at, at + valueLength(at));
  }

  /** The insides of all attributes here, whatever their types: netlink's form of an array. */
  public List<Attributes> elements() {
    List<Attributes> elements = new ArrayList<>();
    for (int at = start + HEADER; whole(at); at = next(at)) {
      elements.add(new Attributes(buffer, at, at + valueLength(at)));
    }
    return elements;
  }

  static int align(int length) {
    return (length + 3) & ~3;
  }

  private int find(int type, int leastLength) {
    for (int at = start + HEADER; whole(at); at = next(at)) {
      if ((buffer.getShort(at - 2) & TYPE_MASK) == type && valueLength(at) >= leastLength) {
        return at;
      }
    }
    return -1;
  }

  private boolean whole(int at) {
    return at <= end && valueLength(at) >= 0 && at + valueLength(at) <= end;
  }

  private int next(int at) {
    return at + align(valueLength(at)) + HEADER;
  }

  private int valueLength(int at) {
    return (buffer.getShort(at - HEADER) & 0xFFFF) - HEADER;
  }

  private ByteBuffer bytesAt(int at, int length) {
    return buffer.slice(at, length);
  }
}
