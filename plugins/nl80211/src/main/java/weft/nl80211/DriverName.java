package weft.nl80211;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import weft.linux.libc.Libc;

/** Asks as {@code ethtool -i} does, because /sys may show another network namespace. */
final class DriverName {
  private static final int SIOCETHTOOL = 0x8946;
  private static final int ETHTOOL_GDRVINFO = 3;
  private static final int DRVINFO_BYTES = 196;
  private static final int IFREQ_BYTES = 40;
  private static final int IFNAMSIZ = 16;

  private DriverName() {}

  /** The interface's driver; empty if the kernel does not tell. */
  static String of(String interfaceName) {
    ByteBuffer info = Libc.buffer(DRVINFO_BYTES).putInt(0, ETHTOOL_GDRVINFO);
    byte[] name = interfaceName.getBytes(StandardCharsets.UTF_8);
    ByteBuffer request =
        Libc.buffer(IFREQ_BYTES).put(0, name, 0, Math.min(name.length, IFNAMSIZ - 1));
    Libc.putPointer(request, IFNAMSIZ, info);
    int type = Libc.SOCK_DGRAM | Libc.O_CLOEXEC;
    int socket = Libc.check(Libc.socket(Libc.AF_INET, type, 0), "open a socket");
    Libc.ioctl(socket, SIOCETHTOOL, request);
    Libc.close(socket);
    byte[] driver = new byte[32];
    info.get(4, driver);
    return new String(driver, StandardCharsets.US_ASCII).split("\0", -1)[0];
  }
}
