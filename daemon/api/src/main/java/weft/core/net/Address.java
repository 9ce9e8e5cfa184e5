package weft.core.net;

import java.nio.ByteBuffer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An IPv4 or IPv6 address. IPv4 lives in the low 32 bits. Addresses sort by family, then value. */
public record Address(boolean v6, long high, long low) implements Comparable<Address> {
  public static final Address ANY = v4(0);
  public static final Address BROADCAST = v4(-1);

  /** ff02::1, IPv6's group of all nodes on a link. */
  public static final Address ALL_NODES = new Address(true, 0xFF02L << 48, 1);

  private static final Pattern OCTET = Pattern.compile("0|[1-9][0-9]{0,2}");
  private static final Pattern GROUP = Pattern.compile("[0-9a-fA-F]{1,4}");

  public static Address v4(int bits) {
    return new Address(false, 0, Integer.toUnsignedLong(bits));
  }

  /** From 4 or 16 bytes in network order. */
  public static Address of(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    return switch (bytes.length) {
      case 4 -> v4(in.getInt());
      case 16 -> new Address(true, in.getLong(), in.getLong());
      default -> throw new IllegalArgumentException("an address has 4 or 16 bytes");
    };
  }

  /** Reads a literal, and never asks a name server. */
  public static Address parse(String text) {
    String literal = text.strip();
    return literal.contains(":") ? parseV6(literal) : parseV4(literal);
  }

  private static Address parseV4(String text) {
    String[] octets = text.split("\\.", -1);
    int bits = 0;
    for (String octet : octets) {
      if (octets.length != 4 || !OCTET.matcher(octet).matches() || Integer.parseInt(octet) > 255) {
        throw notAnAddress(text);
      }
      bits = bits << 8 | Integer.parseInt(octet);
    }
    return v4(bits);
  }

  private static Address parseV6(String text) {
    String[] halves = text.split("::", -1);
    ByteBuffer bytes = ByteBuffer.allocate(16);
    int groups = 0;
    for (int half = 0; half < halves.length; half++) {
      String[] words = halves[half].isEmpty() ? new String[0] : halves[half].split(":", -1);
      groups += words.length;
      if (halves.length > 2 || (halves.length == 1 ? groups != 8 : groups > 7)) {
        throw notAnAddress(text);
      }
      bytes.position(half == 0 ? 0 : 16 - 2 * words.length);
      for (String word : words) {
        if (!GROUP.matcher(word).matches()) {
          throw notAnAddress(text);
        }
        bytes.putShort((short) Integer.parseInt(word, 16));
      }
    }
    return of(bytes.array());
  }

  private static IllegalArgumentException notAnAddress(String text) {
    return new IllegalArgumentException(
        "\"" + text + "\" is not an IP address; write one like 10.77.0.1 or fd00::1");
  }

  /** Whether it lies in fe80::/10. */
  public boolean linkLocal() {
    return v6 && high >>> 54 == 0xFE80 >> 6;
  }

  /** 32 or 128. */
  public int bitLength() {
    return v6 ? 128 : 32;
  }

  /** The bits of an IPv4 address. */
  public int toInt() {
    return (int) low;
  }

  public byte[] toBytes() {
    return v6
        ? ByteBuffer.allocate(16).putLong(high).putLong(low).array()
        : ByteBuffer.allocate(4).putInt(toInt()).array();
  }

  /** This address with all but its first {@code length} bits cleared. */
  public Address masked(int length) {
    int cleared = bitLength() - length;
    if (cleared == 0) {
      return this;
    }
    long highMask = cleared >= 128 ? 0 : -1L << Math.max(0, cleared - 64);
    return new Address(v6, high & highMask, cleared >= 64 ? 0 : low & (-1L << cleared));
  }

  @Override
  public int compareTo(Address other) {
    if (v6 != other.v6) {
      return v6 ? 1 : -1;
    }
    return high == other.high
        ? Long.compareUnsigned(low, other.low)
        : Long.compareUnsigned(high, other.high);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Address that && low == that.low && high == that.high && v6 == that.v6;
  }

  @Override
  public int hashCode() {
    return Long.hashCode((high * 31 + low) * 0x9E3779B97F4A7C15L);
  }

  /** Dotted decimal, or the canonical form of RFC 5952. */
  @Override
  public String toString() {
    if (!v6) {
      return (low >> 24) + "." + ((low >> 16) & 255) + "." + ((low >> 8) & 255) + "." + (low & 255);
    }
    StringBuilder text = new StringBuilder(":");
    for (int i = 0; i < 8; i++) {
      text.append(Long.toHexString(((i < 4 ? high : low) >>> (48 - 16 * (i % 4))) & 0xFFFF));
      text.append(':');
    }
    for (int run = 8; run >= 2; run--) {
      int at = text.indexOf(":" + "0:".repeat(run));
      if (at >= 0) {
        text.replace(at, at + 2 * run + 1, "::");
        break;
      }
    }
    return text.toString().replaceAll("^:(?!:)|(?<!:):$", "");
  }
}
