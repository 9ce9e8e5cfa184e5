package weft.lab.air;

import com.sun.jna.NativeLong;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import weft.core.report.Refusal;
import weft.lab.system.LibC;
import weft.lab.system.Namespace;

/** A device whose other end is this process. It goes when it is closed. */
public final class Tap implements AutoCloseable {
  private static final NativeLong TUNSETIFF = new NativeLong(0x400454CA);
  private static final int IFF_TUN = 1;
  private static final int IFF_TAP = 2;
  private static final int IFF_NO_PI = 0x1000;

  private final int fd;
  private final byte[] buffer = new byte[2048];

  private Tap(Namespace where, String name, int kind) {
    // A device is made in the namespace in which its descriptor was opened.
    int flags = LibC.O_RDWR | LibC.O_NONBLOCK | LibC.O_CLOEXEC;
    fd = where.call(() -> LibC.check(LibC.CALL.open("/dev/net/tun", flags), "open /dev/net/tun"));
    ByteBuffer request = ByteBuffer.allocate(40).order(ByteOrder.nativeOrder());
    request.put(name.getBytes(StandardCharsets.US_ASCII)).putShort(16, (short) (kind | IFF_NO_PI));
    try {
      LibC.check(LibC.CALL.ioctl(fd, TUNSETIFF, request.array()), "make the device " + name);
    } catch (Refusal refused) {
      close();
      throw refused;
    }
  }

  /** One that carries Ethernet frames. */
  public static Tap ethernet(Namespace where, String name) {
    return new Tap(where, name, IFF_TAP);
  }

  /** A point-to-point device that carries IP packets. */
  public static Tap pointToPoint(Namespace where, String name) {
    return new Tap(where, name, IFF_TUN);
  }

  /** The next frame that the kernel has sent, waiting at most this long for one. */
  public Optional<byte[]> read(long nanos) {
    LibC.awaitInput(fd, nanos);
    int length = LibC.CALL.read(fd, buffer, new NativeLong(buffer.length)).intValue();
    return length > 0 ? Optional.of(Arrays.copyOf(buffer, length)) : Optional.empty();
  }

  /** Hands the kernel a frame; a device that is down drops it. */
  public void write(byte[] frame) {
    LibC.CALL.write(fd, frame, new NativeLong(frame.length));
  }

  @Override
  public void close() {
    LibC.CALL.close(fd);
  }
}
