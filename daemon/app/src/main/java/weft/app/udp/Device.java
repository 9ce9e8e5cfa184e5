package weft.app.udp;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import weft.core.net.NetInterface;
import weft.linux.libc.Libc;

/** An interface as a socket is bound to it: one that is re-created or renamed is another. */
public record Device(String name, int index) {
  private static final int SO_BINDTODEVICE = 25;
  private static final int SO_BINDTOIFINDEX = 62;

  public static Device of(NetInterface netInterface) {
    return new Device(netInterface.name(), netInterface.index());
  }

  /** Ties a socket to this device; by its name only on kernels before 5.0. */
  public void bind(int fd) {
    if (!Libc.setOption(fd, Libc.SOL_SOCKET, SO_BINDTOIFINDEX, index)) {
      byte[] bytes = name.getBytes(StandardCharsets.UTF_8);
      ByteBuffer value = Libc.buffer(bytes.length + 1).put(0, bytes);
      Libc.check(
          Libc.setsockopt(fd, Libc.SOL_SOCKET, SO_BINDTODEVICE, value, value.capacity()),
          "bind a socket to " + name);
    }
  }
}
