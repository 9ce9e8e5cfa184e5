package weft.pcap.frame;

import java.util.Optional;
import weft.core.net.Address;
import weft.core.net.Bytes;

/**
 * A UDP datagram over IPv4, or over IPv6 without extension headers.
 *
 * @param whole false if the capture or fragmentation cut the payload short
 */
public record UdpPacket(
    Address source,
    int sourcePort,
    Address destination,
    int destinationPort,
    Bytes payload,
    boolean whole) {
  private static final int UDP = 17;
  private static final int UDP_HEADER = 8;

  /** The datagram in an IP packet, if one starts there. Checksums, often offloaded, are ignored. */
  public static Optional<UdpPacket> of(Bytes ip) {
    if (ip.length() >= 40 && ip.at(0) >> 4 == 6 && ip.at(6) == UDP) {
      return of(ip, ip.slice(8, 40), 40, 40 + LinkLayer.u16(ip, 4));
    }
    if (ip.length() < 20 || ip.at(0) >> 4 != 4 || ip.at(9) != UDP) {
      return Optional.empty();
    }
    int at = 4 * (ip.at(0) & 15);
    boolean laterFragment = (LinkLayer.u16(ip, 6) & 0x1FFF) != 0;
    return laterFragment || at < 20
        ? Optional.empty()
        : of(ip, ip.slice(12, 20), at, LinkLayer.u16(ip, 2));
  }

  private static Optional<UdpPacket> of(Bytes ip, Bytes addresses, int at, int ipLength) {
    int end = Math.min(ip.length(), ipLength);
    if (at + UDP_HEADER > end) {
      return Optional.empty();
    }
    int half = addresses.length() / 2;
    int claimedEnd = at + Math.max(UDP_HEADER, LinkLayer.u16(ip, at + 4));
    return Optional.of(
        new UdpPacket(
            Address.of(addresses.slice(0, half).toArray()),
            LinkLayer.u16(ip, at),
            Address.of(addresses.slice(half, 2 * half).toArray()),
            LinkLayer.u16(ip, at + 2),
            ip.slice(at + UDP_HEADER, Math.min(end, claimedEnd)),
            claimedEnd <= end));
  }
}
