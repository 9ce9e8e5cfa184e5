package weft.app.gateway;

import java.nio.ByteBuffer;
import weft.app.loop.Loop;
import weft.app.udp.Device;
import weft.core.net.Address;
import weft.linux.libc.ErrnoException;
import weft.linux.libc.Libc;

/** Sends ICMP echoes to one target, and hears the answers, on one device only. */
final class Pinger {
  private static final int SOCK_RAW = 3;
  private static final int SOL_RAW = 255;
  private static final int IPPROTO_ICMP = 1;
  private static final int IPPROTO_ICMPV6 = 58;
  private static final int ICMP_FILTER = 1;
  private static final int ECHO_BYTES = 16;
  private static final int READS_PER_TURN = 64;

  private final Address target;
  private final Device device;
  private final long token;
  private final Runnable onAnswer;
  private final int fd;
  private final Loop.Registration watch;
  private final ByteBuffer address = Libc.buffer(28);
  private final ByteBuffer packet = Libc.buffer(128);
  private int sequence;

  /**
   * Opens a ping socket, or else a raw one; throws an {@link ErrnoException} if neither is allowed.
   *
   * @param token tells this one's answers from those to other programs
   */
  Pinger(Loop loop, Address target, Device device, long token, Runnable onAnswer) {
    this.target = target;
    this.device = device;
    this.token = token;
    this.onAnswer = onAnswer;
    int family = target.v6() ? Libc.AF_INET6 : Libc.AF_INET;
    address.putShort(0, (short) family).put(target.v6() ? 8 : 4, target.toBytes());
    fd = open(family);
    try {
      device.bind(fd);
    } catch (ErrnoException refused) {
      Libc.close(fd);
      throw refused;
    }
    watch = loop.watch(fd, this::read);
  }

  Device device() {
    return device;
  }

  /** A failure to send is one more unanswered ping. */
  void ping() {
    sequence++;
    packet.putLong(0, 0).put(0, (byte) (target.v6() ? 128 : 8)).putShort(4, (short) token);
    packet.put(6, (byte) (sequence >> 8)).put(7, (byte) sequence).putLong(8, token);
    // RFC 1071's sum is the same in either byte order. For IPv6 the kernel writes its own.
    int sum = 0;
    for (int at = 0; at < ECHO_BYTES; at += 2) {
      sum += packet.getChar(at);
      sum = (sum & 0xFFFF) + (sum >> 16);
    }
    packet.putShort(2, (short) ~sum);
    Libc.sendto(fd, packet, ECHO_BYTES, 0, address, address.capacity());
  }

  void close() {
    watch.cancel();
    Libc.close(fd);
  }

  private int open(int family) {
    int protocol = target.v6() ? IPPROTO_ICMPV6 : IPPROTO_ICMP;
    int flags = Libc.O_CLOEXEC | Libc.O_NONBLOCK;
    int unprivileged = Libc.socket(family, Libc.SOCK_DGRAM | flags, protocol);
    if (unprivileged >= 0) {
      return unprivileged;
    }
    int raw = Libc.check(Libc.socket(family, SOCK_RAW | flags, protocol), "ping " + target);
    // A set bit blocks that ICMP type.
    ByteBuffer blocked = Libc.buffer(32);
    for (int word = 0; word < 8; word++) {
      blocked.putInt(4 * word, word == replyType() / 32 ? ~(1 << (replyType() % 32)) : -1);
    }
    Libc.setsockopt(raw, target.v6() ? protocol : SOL_RAW, ICMP_FILTER, blocked, 32);
    return raw;
  }

  private int replyType() {
    return target.v6() ? 129 : 0;
  }

  private void read() {
    for (int i = 0; i < READS_PER_TURN; i++) {
      int length = Libc.recv(fd, packet, packet.capacity(), 0);
      if (length < 0) {
        return;
      }
      // A raw IPv4 socket puts the IP header first.
      int echo = length - ECHO_BYTES;
      if (echo >= 0
          && Byte.toUnsignedInt(packet.get(echo)) == replyType()
          && packet.getLong(echo + 8) == token) {
        onAnswer.run();
        return;
      }
    }
  }
}
