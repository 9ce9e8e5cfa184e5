package weft.linux;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import weft.core.net.Bytes;
import weft.core.net.NetInterface;
import weft.linux.libc.ErrnoException;
import weft.linux.link.CaptureDevice;
import weft.linux.netlink.NetlinkSocket;
import weft.linux.report.Diagnostics;
import weft.linux.report.Diagnostics.Counter;

/** Keeps the capture device in being while a state needs it, whatever is done to it. */
final class Capture {
  private final NetlinkSocket socket;
  private final Diagnostics diagnostics;
  private @Nullable CaptureDevice device;

  Capture(NetlinkSocket socket, Diagnostics diagnostics) {
    this.socket = socket;
    this.diagnostics = diagnostics;
  }

  /** -1 if there is no device. */
  int fd() {
    return device == null ? -1 : device.fd();
  }

  /** Empty if there is no device: one of that name is then somebody else's. */
  String name() {
    return device == null ? "" : device.name();
  }

  /**
   * Makes or raises the device.
   *
   * @return whether the interfaces changed
   * @throws ErrnoException if there can be no such device
   */
  boolean ensure(String name, List<NetInterface> interfaces) {
    NetInterface present = null;
    for (NetInterface candidate : interfaces) {
      present = candidate.name().equals(name) ? candidate : present;
    }
    if (device != null && present != null && device.name().equals(name)) {
      if (present.running()) {
        return false;
      }
    } else {
      close();
      device = new CaptureDevice(name);
    }
    device.raise(socket);
    return true;
  }

  /** One line for a failure of {@link #ensure}. */
  static String explain(ErrnoException failure) {
    return "packets cannot wait for a route: "
        + failure.getMessage()
        + (failure.errno() == ErrnoException.EBUSY
            ? "; choose another kernel.capture-device"
            : "; load the tun module, and give the service or container /dev/net/tun");
  }

  /** False if somebody deleted the device. */
  boolean read(Consumer<Bytes> listener) {
    Consumer<Bytes> counting =
        packet -> {
          diagnostics.count(Counter.CAPTURED, 1);
          listener.accept(packet);
        };
    if (device != null && !device.read(counting)) {
      close();
      return false;
    }
    return true;
  }

  void inject(Bytes packet) {
    boolean taken = device != null && device.write(packet);
    diagnostics.count(taken ? Counter.INJECTED : Counter.DROPPED, 1);
  }

  void close() {
    if (device != null) {
      device.close();
      device = null;
    }
  }
}
