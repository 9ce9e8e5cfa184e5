package weft.core.wire;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Prefix;

/** Appends big-endian fields. Values are cut to the field's width. */
public final class WireWriter {
  private byte[] bytes = new byte[64];
  private int length;

  public int length() {
    return length;
  }

  public WireWriter u8(int value) {
    return unsigned(value, 1);
  }

  public WireWriter u16(int value) {
    return unsigned(value, 2);
  }

  public WireWriter u32(long value) {
    return unsigned(value, 4);
  }

  public WireWriter u64(long value) {
    return unsigned(value, 8);
  }

  /** An IPv4 address. */
  public WireWriter address(Address address) {
    return u32(address.toInt());
  }

  public WireWriter bytes(Bytes more) {
    zeros(more.length());
    more.copyTo(bytes, length - more.length());
    return this;
  }

  public WireWriter text(String text) {
    return bytes(Bytes.wrap(text.getBytes(StandardCharsets.UTF_8)));
  }

  /** The length, then as many bytes as the length covers. */
  public WireWriter prefix(Prefix prefix) {
    Bytes network = Bytes.wrap(prefix.network().toBytes());
    return u8(prefix.length()).bytes(network.slice(0, (prefix.length() + 7) / 8));
  }

  public WireWriter zeros(int count) {
    if (length + count > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(length + count, 2 * bytes.length));
    }
    length += count;
    return this;
  }

  /** Pads with zeros to a multiple of four bytes. */
  public WireWriter align() {
    return zeros(-length & 3);
  }

  public Bytes toBytes() {
    return Bytes.wrap(Arrays.copyOf(bytes, length));
  }

  private WireWriter unsigned(long value, int width) {
    zeros(width);
    for (int i = 0; i < width; i++) {
      bytes[length - 1 - i] = (byte) (value >>> (8 * i));
    }
    return this;
  }
}
