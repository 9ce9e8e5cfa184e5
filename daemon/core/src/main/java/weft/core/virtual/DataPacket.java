package weft.core.virtual;

import java.nio.ByteBuffer;
import java.util.SplittableRandom;
import weft.core.forwarding.Flow;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.wire.WireWriter;

/** An IP packet, as far as forwarding looks at it. {@code size} is its total length. */
public record DataPacket(
    Address source,
    Address destination,
    int protocol,
    int sourcePort,
    int destinationPort,
    int dscp,
    int size) {
  private static final int HEADERS_BYTES = 28;

  public static DataPacket udp(
      Address source, Address destination, int sourcePort, int destinationPort) {
    return new DataPacket(source, destination, Flow.UDP, sourcePort, destinationPort, 0, 100);
  }

  public DataPacket withDscp(int changed) {
    return new DataPacket(
        source, destination, protocol, sourcePort, destinationPort, changed, size);
  }

  public DataPacket withSize(int bytes) {
    return new DataPacket(source, destination, protocol, sourcePort, destinationPort, dscp, bytes);
  }

  /** Reads an IPv4 packet. An ICMP message's type and code stand in its source port. */
  public static DataPacket parse(Bytes ipPacket) {
    ByteBuffer in = ipPacket.buffer();
    int header = 4 * (ipPacket.at(0) & 15);
    return new DataPacket(
        Address.v4(in.getInt(12)),
        Address.v4(in.getInt(16)),
        ipPacket.at(9),
        in.getChar(header),
        in.getChar(header + 2),
        ipPacket.at(1) >> 2,
        ipPacket.length());
  }

  /** An IPv4 packet with no checksums. */
  public Bytes toBytes() {
    int length = Math.max(HEADERS_BYTES, size);
    return new WireWriter()
        .u8(0x45)
        .u8(dscp << 2)
        .u16(length)
        .u32(0)
        .u8(64)
        .u8(protocol)
        .u16(0)
        .address(source)
        .address(destination)
        .u16(sourcePort)
        .u16(destinationPort)
        .zeros(length - 24)
        .toBytes();
  }

  boolean belongsTo(Flow flow) {
    return (flow.from().length() == 0 || flow.from().contains(source))
        && flow.to().contains(destination)
        && (flow.protocol() == 0 || flow.protocol() == protocol)
        && (flow.sourcePort() == 0 || flow.sourcePort() == sourcePort)
        && (flow.destinationPort() == 0 || flow.destinationPort() == destinationPort);
  }

  long flowHash() {
    long ports = (long) protocol << 32 | (long) sourcePort << 16 | destinationPort;
    return new SplittableRandom(31L * (31L * source.hashCode() + destination.hashCode()) + ports)
        .nextLong();
  }
}
