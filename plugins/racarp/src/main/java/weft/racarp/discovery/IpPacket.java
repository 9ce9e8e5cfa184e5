package weft.racarp.discovery;

import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Prefix;
import weft.core.wire.WireReader;
import weft.core.wire.WireWriter;

/** An IPv4 packet that met a covering route. */
public record IpPacket(Address source, Address destination, Bytes bytes) {
  private static final int HEADER = 20;
  private static final int ICMP = 1;

  /** RFC 1812, section 4.3.2.3: an ICMP error is at most 576 bytes long. */
  private static final int MAX_QUOTED = 576 - HEADER - 8;

  /** Null for anything but IPv4 to a routable unicast address. */
  public static @Nullable IpPacket parse(Bytes bytes) {
    if (bytes.length() < HEADER || bytes.at(0) >> 4 != 4 || headerLength(bytes) < HEADER) {
      return null;
    }
    WireReader in = new WireReader(bytes.slice(12, HEADER));
    IpPacket packet = new IpPacket(in.address(), in.address(), bytes.compact());
    return Prefix.host(packet.destination).routable() ? packet : null;
  }

  private static int headerLength(Bytes bytes) {
    return 4 * (bytes.at(0) & 0x0F);
  }

  /** An ICMP "host unreachable" for the source; null where RFC 1812, 4.3.2.7, forbids one. */
  @Nullable Bytes unreachable(Address router) {
    boolean laterFragment = (bytes.at(6) & 0x1F) != 0 || bytes.at(7) != 0;
    if (laterFragment || isIcmpError() || !Prefix.host(source).routable()) {
      return null;
    }
    Bytes quoted = bytes.slice(0, Math.min(bytes.length(), MAX_QUOTED));
    WireWriter out = new WireWriter().u8(0x45).u8(0xC0).u16(HEADER + 8 + quoted.length());
    out.u32(0).u8(64).u8(ICMP).u16(0).address(router).address(source);
    byte[] error = out.u8(3).u8(1).u16(0).u32(0).bytes(quoted).toBytes().toArray();
    putChecksum(error, 0, HEADER, 10);
    putChecksum(error, HEADER, error.length, HEADER + 2);
    return Bytes.wrap(error);
  }

  private boolean isIcmpError() {
    if (bytes.at(9) != ICMP) {
      return false;
    }
    int type = headerLength(bytes) < bytes.length() ? bytes.at(headerLength(bytes)) : 3;
    return type == 3 || type == 4 || type == 5 || type == 11 || type == 12;
  }

  /** RFC 1071. */
  private static void putChecksum(byte[] packet, int from, int to, int at) {
    int sum = 0;
    for (int i = from; i < to; i++) {
      sum += (packet[i] & 0xFF) << ((i - from) % 2 == 0 ? 8 : 0);
    }
    while (sum > 0xFFFF) {
      sum = (sum & 0xFFFF) + (sum >> 16);
    }
    packet[at] = (byte) (~sum >> 8);
    packet[at + 1] = (byte) ~sum;
  }
}
