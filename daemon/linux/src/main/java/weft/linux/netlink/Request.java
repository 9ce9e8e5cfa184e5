package weft.linux.netlink;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import weft.core.net.Address;

/**
 * One message to the kernel. The {@code put} methods write the family's header and other C
 * structures; the methods that take a type write attributes. It may be sent any number of times.
 */
public final class Request {
  public static final int REPLACE = 0x100;
  public static final int EXCLUSIVE = 0x200;
  public static final int CREATE = 0x400;
  public static final int APPEND = 0x800;

  private static final int NLM_F_REQUEST = 1;
  private static final int NLA_F_NESTED = 0x8000;

  private ByteBuffer bytes = ByteBuffer.allocate(96).order(ByteOrder.nativeOrder());

  public Request(int type, int flags) {
    put32(0).put16(type).put16(flags | NLM_F_REQUEST).put32(0).put32(0);
  }

  public Request put8(int value) {
    room(1).put((byte) value);
    return this;
  }

  public Request put16(int value) {
    room(2).putShort((short) value);
    return this;
  }

  public Request put32(int value) {
    room(4).putInt(value);
    return this;
  }

  public Request put(byte[] value) {
    room(value.length).put(value);
    return this;
  }

  public Request u8(int type, int value) {
    return put16(5).put16(type).put8(value).pad();
  }

  public Request u16(int type, int value) {
    return put16(6).put16(type).put16(value).pad();
  }

  public Request u32(int type, int value) {
    return put16(8).put16(type).put32(value);
  }

  /** A 32-bit value in network byte order. */
  public Request be32(int type, int value) {
    return bytes(type, ByteBuffer.allocate(4).putInt(value).array());
  }

  /** A 64-bit value in network byte order. */
  public Request be64(int type, long value) {
    return bytes(type, ByteBuffer.allocate(8).putLong(value).array());
  }

  public Request string(int type, String value) {
    return bytes(type, (value + '\0').getBytes(StandardCharsets.UTF_8));
  }

  public Request address(int type, Address value) {
    return bytes(type, value.toBytes());
  }

  public Request bytes(int type, byte[] value) {
    return put16(4 + value.length).put16(type).put(value).pad();
  }

  /** An attribute that holds the attributes which {@code content} writes. */
  public Request nested(int type, Runnable content) {
    return sized(type | NLA_F_NESTED, content);
  }

  /** A 16-bit length and a 16-bit tag, then whatever {@code content} writes. */
  public Request sized(int tag, Runnable content) {
    int start = length();
    put16(0).put16(tag);
    content.run();
    if (length() - start > 0xFFFF) {
      throw new IllegalArgumentException("a netlink attribute holds at most 64 KiB");
    }
    bytes.putShort(start, (short) (length() - start));
    return pad();
  }

  int length() {
    return bytes.position();
  }

  /** Appends this message, numbered and with further flags, to a send buffer. */
  void copyTo(ByteBuffer target, int sequence, int flags) {
    int start = target.position();
    target.put(bytes.array(), 0, length());
    target.putInt(start, length()).putInt(start + 8, sequence);
    target.putShort(start + 6, (short) (bytes.getShort(6) | flags));
    target.position(start + Attributes.align(length()));
  }

  private Request pad() {
    while (length() % 4 != 0) {
      put8(0);
    }
    return this;
  }

  private ByteBuffer room(int more) {
    if (bytes.remaining() < more) {
      byte[] larger = Arrays.copyOf(bytes.array(), 2 * (length() + more));
      bytes = ByteBuffer.wrap(larger).order(ByteOrder.nativeOrder()).position(length());
    }
    return bytes;
  }
}
