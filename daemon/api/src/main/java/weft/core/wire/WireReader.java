package weft.core.wire;

import java.nio.charset.StandardCharsets;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Prefix;

/** Reads big-endian fields in order; reading past the end throws {@link Malformed}. */
public final class WireReader {
  private final Bytes bytes;
  private int at;

  public WireReader(Bytes bytes) {
    this.bytes = bytes;
  }

  public int remaining() {
    return bytes.length() - at;
  }

  public boolean hasMore() {
    return remaining() > 0;
  }

  public int u8() {
    return (int) unsigned(1);
  }

  public int u16() {
    return (int) unsigned(2);
  }

  public long u32() {
    return unsigned(4);
  }

  public long u64() {
    return unsigned(8);
  }

  /** An IPv4 address. */
  public Address address() {
    return Address.v4((int) u32());
  }

  public Bytes bytes(int length) {
    need(length);
    at += length;
    return bytes.slice(at - length, at);
  }

  public Bytes rest() {
    return bytes(remaining());
  }

  /**
   * UTF-8, with a question mark for whatever is not. U+FFFD would take three bytes in place of one,
   * and the text might no longer fit its field when it is passed on.
   */
  public String text(int length) {
    return new String(bytes(length).toArray(), StandardCharsets.UTF_8).replace('\uFFFD', '?');
  }

  /** A prefix as {@link WireWriter#prefix} writes it. */
  public Prefix prefix(boolean v6) {
    int length = u8();
    byte[] address = new byte[v6 ? 16 : 4];
    if (length > 8 * address.length) {
      throw new Malformed("a prefix of length " + length);
    }
    bytes((length + 7) / 8).copyTo(address, 0);
    return new Prefix(Address.of(address), length);
  }

  private long unsigned(int length) {
    need(length);
    long value = 0;
    for (int i = 0; i < length; i++) {
      value = value << 8 | bytes.at(at++);
    }
    return value;
  }

  private void need(int length) {
    if (length < 0 || length > remaining()) {
      throw new Malformed("a field runs past the end");
    }
  }
}
