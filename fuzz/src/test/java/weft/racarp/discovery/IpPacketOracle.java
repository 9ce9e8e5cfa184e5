package weft.racarp.discovery;

import static weft.fuzz.Oracles.require;
import static weft.fuzz.Oracles.same;

import weft.core.net.Address;
import weft.core.net.Bytes;

/** Reads a captured packet, and holds the ICMP error for it to RFC 792 and RFC 1812. */
public final class IpPacketOracle {
  private IpPacketOracle() {}

  public static void check(Bytes bytes) {
    IpPacket packet = IpPacket.parse(bytes);
    Bytes error = packet == null ? null : packet.unreachable(Address.parse("10.77.0.1"));
    if (error == null) {
      return;
    }
    require(error.length() <= 576, "an ICMP error is at most 576 bytes", error.length());
    same(bytes.slice(12, 16), error.slice(16, 20), "the error goes to the source");
    same(bytes.slice(0, error.length() - 28), error.slice(28, error.length()), "it quotes");
    same(0L, sum(error.slice(0, 20)), "the IP checksum holds");
    same(0L, sum(error.slice(20, error.length())), "the ICMP checksum holds");
    IpPacket answer = IpPacket.parse(error);
    require(answer.unreachable(packet.source()) == null, "no error answers an error", error);
  }

  /** A one's complement sum is the plain sum modulo 65535. */
  private static long sum(Bytes bytes) {
    long sum = 0;
    for (int i = 0; i < bytes.length(); i++) {
      sum += bytes.at(i) * (i % 2 == 0 ? 256L : 1);
    }
    return sum % 0xFFFF;
  }
}
