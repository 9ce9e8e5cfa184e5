package weft.linux.link;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import weft.core.net.Bytes;
import weft.linux.libc.ErrnoException;
import weft.linux.libc.Libc;
import weft.linux.netlink.NetlinkSocket;
import weft.linux.netlink.Request;

/** A TUN device that lasts as long as it is open. */
public final class CaptureDevice implements AutoCloseable {
  private static final int TUNSETIFF = 0x400454CA;
  private static final int IFREQ_BYTES = 40;
  private static final int IFF_TUN = 1;
  private static final int IFF_NO_PI = 0x1000;
  private static final int IFF_TUN_EXCL = 0x8000;
  private static final int IFLA_IFNAME = 3;
  private static final int IFLA_AF_SPEC = 26;
  private static final int IFLA_INET_CONF = 1;
  private static final int IPV4_DEVCONF_FORWARDING = 1;
  private static final int IPV4_DEVCONF_SEND_REDIRECTS = 6;
  private static final int IPV4_DEVCONF_RP_FILTER = 8;
  private static final int IPV4_DEVCONF_ACCEPT_LOCAL = 23;
  private static final int LONGEST_PACKET = 65_535;

  /** A flood of packets without a route must leave time for the routes. */
  private static final int PACKETS_PER_READ = 64;

  private final String name;
  private final int fd;
  private final ByteBuffer packet = Libc.buffer(LONGEST_PACKET);

  /** Makes the device, which must not exist, and leaves it down. */
  public CaptureDevice(String name) {
    this.name = name;
    int flags = Libc.O_RDWR | Libc.O_CLOEXEC | Libc.O_NONBLOCK;
    fd = Libc.check(Libc.open("/dev/net/tun", flags), "open /dev/net/tun");
    ByteBuffer request = Libc.buffer(IFREQ_BYTES).put(0, name.getBytes(StandardCharsets.UTF_8));
    request.putShort(16, (short) (IFF_TUN | IFF_NO_PI | IFF_TUN_EXCL));
    if (Libc.ioctl(fd, TUNSETIFF, request) < 0) {
      int errno = Libc.errno();
      Libc.close(fd);
      throw new ErrnoException("create the device " + name, errno, "");
    }
  }

  public String name() {
    return name;
  }

  public int fd() {
    return fd;
  }

  /**
   * Sets the device up, and lets packets with any source, the host's own too, come in through it.
   * Netlink can do this where /proc/sys is read-only.
   */
  public void raise(NetlinkSocket socket) {
    Request link = new Request(Link.RTM_NEWLINK, 0).put32(0).put32(0);
    link.put32(Link.IFF_UP).put32(Link.IFF_UP).string(IFLA_IFNAME, name);
    Runnable values =
        () ->
            link.u32(IPV4_DEVCONF_FORWARDING, 1)
                .u32(IPV4_DEVCONF_SEND_REDIRECTS, 0)
                .u32(IPV4_DEVCONF_RP_FILTER, 0)
                .u32(IPV4_DEVCONF_ACCEPT_LOCAL, 1);
    link.nested(
        IFLA_AF_SPEC, () -> link.nested(Libc.AF_INET, () -> link.nested(IFLA_INET_CONF, values)));
    socket.request(link, reply -> null);
  }

  /** Hands over packets that wait. False means that somebody deleted the device. */
  public boolean read(Consumer<Bytes> captured) {
    for (int i = 0; i < PACKETS_PER_READ; i++) {
      int length = Libc.read(fd, packet, LONGEST_PACKET);
      if (length < 0) {
        return Libc.errno() == ErrnoException.EAGAIN;
      }
      if (length >= 20 && !multicast()) {
        byte[] bytes = new byte[length];
        packet.get(0, bytes);
        captured.accept(Bytes.wrap(bytes));
      }
    }
    return true;
  }

  /** False if the kernel did not take the packet. */
  public boolean write(Bytes ipPacket) {
    return ipPacket.length() <= LONGEST_PACKET
        && Libc.write(fd, packet.put(0, ipPacket.toArray()), ipPacket.length()) > 0;
  }

  @Override
  public void close() {
    Libc.close(fd);
  }

  /** The kernel greets every new device with router solicitations and membership reports. */
  private boolean multicast() {
    return (packet.get(0) & 0xF0) == 0x60 ? packet.get(24) == -1 : (packet.get(16) & 0xF0) == 0xE0;
  }
}
