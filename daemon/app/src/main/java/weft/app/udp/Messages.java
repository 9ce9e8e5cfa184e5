package weft.app.udp;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.linux.libc.Libc;

/**
 * Datagrams to and from the structures of sendmmsg(2) and recvmsg(2). Each field of a {@code
 * mmsghdr} and an {@code iovec} takes one machine word, on 32-bit and 64-bit machines alike.
 */
final class Messages {
  static final int IPPROTO_IP = 0;
  static final int IPPROTO_IPV6 = 41;
  static final int MAX_PAYLOAD_BYTES = 65_507;
  private static final int IP_TOS = 1;
  private static final int IP_TTL = 2;
  private static final int IP_PKTINFO = 8;
  private static final int IPV6_PKTINFO = 50;
  private static final int IPV6_TCLASS = 67;
  private static final int NETWORK_CONTROL_TOS = 0xC0;

  /** Those of a {@code sockaddr_in6}; IPv4 takes a longer address than its own. */
  private static final int SOCKADDR_BYTES = 28;

  private static final int BATCH = 32;

  private static final int WORD = Libc.wordBytes();
  private static final int HEADER_BYTES = 8 * WORD;
  private static final int CONTROL_DATA = WORD + 8;

  /** Beside each header lie its address, its iovec and its control messages. */
  private static final int SIDE_BYTES = 128;

  private static final int IOVEC_AT = 32;
  private static final int CONTROL_AT = 48;
  private static final int PAYLOAD_AT = BATCH * (HEADER_BYTES + SIDE_BYTES);

  private final ByteBuffer memory = Libc.buffer(PAYLOAD_AT + MAX_PAYLOAD_BYTES);
  private final long base = Pointer.nativeValue(Native.getDirectBufferPointer(memory));

  /** A {@code sockaddr_in} or a {@code sockaddr_in6}. */
  static ByteBuffer socketAddress(Address address, int port) {
    ByteBuffer buffer = Libc.buffer(SOCKADDR_BYTES);
    putAddress(buffer, 0, address, port);
    return buffer;
  }

  /**
   * Sends the first few datagrams back to back, none of which may be oversized.
   *
   * @return how many left, or -1 with errno set if the first did not
   */
  int send(int fd, Address source, List<Datagram> datagrams) {
    int count = 0;
    int payloadAt = PAYLOAD_AT;
    for (Datagram datagram : datagrams) {
      int length = datagram.payload().length();
      if (count == BATCH || payloadAt + length > memory.capacity()) {
        break;
      }
      memory.put(payloadAt, datagram.payload().toArray());
      int side = side(count);
      putAddress(memory, side, datagram.peer(), datagram.port());
      int control = side + CONTROL_AT;
      int end =
          source.v6() ? putIpv6(control, source, datagram) : putIpv4(control, source, datagram);
      putHeader(count++, payloadAt, length, end - control);
      payloadAt += length;
    }
    return Libc.sendmmsg(fd, memory, count, 0);
  }

  /** The source is named, lest a route's preferred source stand in for the interface's address. */
  private int putIpv4(int ttl, Address source, Datagram datagram) {
    int info = putControl(ttl, IPPROTO_IP, IP_TTL, 4);
    int tos = putControl(info, IPPROTO_IP, IP_PKTINFO, 12);
    memory.putInt(ttl + CONTROL_DATA, datagram.ttl());
    memory.putInt(info + CONTROL_DATA, 0).put(info + CONTROL_DATA + 4, source.toBytes());
    memory.putInt(tos + CONTROL_DATA, datagram.urgent() ? NETWORK_CONTROL_TOS : 0);
    return putControl(tos, IPPROTO_IP, IP_TOS, 4);
  }

  /** No router passes a link-local source on, so the hop limit does not matter. */
  private int putIpv6(int info, Address source, Datagram datagram) {
    int tos = putControl(info, IPPROTO_IPV6, IPV6_PKTINFO, 20);
    memory.put(info + CONTROL_DATA, source.toBytes()).putInt(info + CONTROL_DATA + 16, 0);
    memory.putInt(tos + CONTROL_DATA, datagram.urgent() ? NETWORK_CONTROL_TOS : 0);
    return putControl(tos, IPPROTO_IPV6, IPV6_TCLASS, 4);
  }

  /** The next datagram; null if none waits. Its time to live is 1 unless the socket reports it. */
  @Nullable Datagram receive(int fd, String interfaceName, int port) {
    putHeader(0, PAYLOAD_AT, MAX_PAYLOAD_BYTES, SIDE_BYTES - CONTROL_AT);
    int control = side(0) + CONTROL_AT;
    memory.putInt(control + WORD + 4, 0);
    int length = Libc.recvmsg(fd, memory, 0);
    if (length < 0) {
      return null;
    }
    boolean v6 = memory.getShort(side(0)) == Libc.AF_INET6;
    byte[] source = new byte[v6 ? 16 : 4];
    byte[] payload = new byte[length];
    memory.get(side(0) + (v6 ? 8 : 4), source).get(PAYLOAD_AT, payload);
    int ttl =
        memory.getInt(control + WORD + 4) == IP_TTL ? memory.getInt(control + CONTROL_DATA) : 1;
    return new Datagram(interfaceName, Address.of(source), port, ttl, Bytes.wrap(payload));
  }

  private static int side(int slot) {
    return BATCH * HEADER_BYTES + slot * SIDE_BYTES;
  }

  private void putHeader(int slot, int payloadAt, int payloadBytes, int controlBytes) {
    int side = side(slot);
    putWord(side + IOVEC_AT, base + payloadAt);
    putWord(side + IOVEC_AT + WORD, payloadBytes);
    int header = slot * HEADER_BYTES;
    putWord(header, base + side);
    memory.putInt(header + WORD, SOCKADDR_BYTES);
    putWord(header + 2 * WORD, base + side + IOVEC_AT);
    putWord(header + 3 * WORD, 1);
    putWord(header + 4 * WORD, base + side + CONTROL_AT);
    putWord(header + 5 * WORD, controlBytes);
  }

  /** Writes a {@code cmsghdr}, and returns where the next one goes. */
  private int putControl(int at, int level, int type, int dataBytes) {
    putWord(at, CONTROL_DATA + dataBytes);
    memory.putInt(at + WORD, level).putInt(at + WORD + 4, type);
    return at + CONTROL_DATA + (dataBytes + WORD - 1) / WORD * WORD;
  }

  private void putWord(int at, long value) {
    if (WORD == 8) {
      memory.putLong(at, value);
    } else {
      memory.putInt(at, (int) value);
    }
  }

  private static void putAddress(ByteBuffer buffer, int at, Address address, int port) {
    buffer.put(at, new byte[SOCKADDR_BYTES]);
    buffer.putShort(at, (short) (address.v6() ? Libc.AF_INET6 : Libc.AF_INET));
    buffer.put(at + 2, (byte) (port >> 8)).put(at + 3, (byte) port);
    buffer.put(at + (address.v6() ? 8 : 4), address.toBytes());
  }
}
