package weft.linux.netlink;

import java.nio.ByteBuffer;

/** One message from the kernel: a view of the receive buffer, valid while it is being handled. */
public final class Message {
  static final int HEADER = 16;

  private final ByteBuffer buffer;
  private final int start;

  /** The message at an offset of a buffer in the machine's byte order. */
  public Message(ByteBuffer buffer, int start) {
    this.buffer = buffer;
    this.start = start;
  }

  public int type() {
    return buffer.getShort(start + 4) & 0xFFFF;
  }

  /** The byte at an offset of the family's own header. A field past the message's end is 0. */
  public int u8(int offset) {
    return holds(offset, 1) ? buffer.get(start + HEADER + offset) & 0xFF : 0;
  }

  public int u16(int offset) {
    return holds(offset, 2) ? buffer.getShort(start + HEADER + offset) & 0xFFFF : 0;
  }

  public int u32(int offset) {
    return holds(offset, 4) ? buffer.getInt(start + HEADER + offset) : 0;
  }

  /** What follows a family header of this size. */
  public Attributes attributes(int familyHeaderBytes) {
    return new Attributes(
        buffer, start + HEADER + Attributes.align(familyHeaderBytes), start + length());
  }

  /** Whether an event tells of an object that took the place of another. */
  public boolean replaces() {
    return (flags() & Request.REPLACE) != 0;
  }

  int length() {
    return buffer.getInt(start);
  }

  int flags() {
    return buffer.getShort(start + 6) & 0xFFFF;
  }

  int sequence() {
    return buffer.getInt(start + 8);
  }

  private boolean holds(int offset, int bytes) {
    return HEADER + offset + bytes <= length();
  }
}
