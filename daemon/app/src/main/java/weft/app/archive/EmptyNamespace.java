package weft.app.archive;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import weft.core.forwarding.ForwardingState;
import weft.core.net.Address;
import weft.linux.Kernel;
import weft.linux.KernelSettings;
import weft.linux.RouteSelection;
import weft.linux.libc.Libc;

/** A network namespace made for the rehearsal, whose loopback device plays a radio. */
final class EmptyNamespace implements Kernel.Store {
  private static final String RADIO = "wlan0";
  private static final Address OWN = Address.parse("10.77.0.1");

  private static final int SIOCGIFFLAGS = 0x8913;
  private static final int SIOCSIFFLAGS = 0x8914;
  private static final int SIOCSIFADDR = 0x8916;
  private static final int SIOCSIFNETMASK = 0x891C;
  private static final int SIOCSIFNAME = 0x8923;
  private static final short IFF_UP = 1;
  private static final int VALUE_AT = 16;

  /** Time for the kernel's thread to take one state before the next replaces it. */
  private static final int STEP_MILLIS = 30;

  private EmptyNamespace() {}

  /** Sets the radio up. False, with nothing changed, in a namespace that anybody could be using. */
  static boolean furnish() {
    int fd = Libc.socket(Libc.AF_INET, Libc.SOCK_DGRAM | Libc.O_CLOEXEC, 0);
    ByteBuffer flags = request("lo");
    ByteBuffer address = request(RADIO).putShort(VALUE_AT, (short) Libc.AF_INET);
    boolean furnished =
        Boolean.getBoolean("weft.isolated")
            && Libc.ioctl(fd, SIOCGIFFLAGS, flags) == 0
            && (flags.getShort(VALUE_AT) & IFF_UP) == 0
            && Libc.ioctl(fd, SIOCSIFNAME, request("lo").put(VALUE_AT, bytes(RADIO))) == 0
            && Libc.ioctl(fd, SIOCSIFADDR, address.put(VALUE_AT + 4, OWN.toBytes())) == 0
            && Libc.ioctl(fd, SIOCSIFNETMASK, address.putInt(VALUE_AT + 4, -1)) == 0
            && Libc.ioctl(fd, SIOCSIFFLAGS, request(RADIO).putShort(VALUE_AT, IFF_UP)) == 0;
    Libc.close(fd);
    return furnished;
  }

  /** Takes the kernel through these states, and cleans up. */
  static void apply(KernelSettings settings, List<ForwardingState> states)
      throws InterruptedException {
    Kernel.Listener printer =
        Kernel.Listener.ofNotices(notice -> System.err.println(notice.text()));
    Kernel kernel = Kernel.open(settings, RouteSelection.NONE, new EmptyNamespace(), printer);
    try {
      kernel.meshInterfaces(Map.of(RADIO, OWN));
      kernel.routerId(OWN);
      for (ForwardingState state : states) {
        kernel.apply(state);
        Thread.sleep(STEP_MILLIS);
      }
    } finally {
      kernel.close(false);
    }
  }

  /** A {@code struct ifreq}. */
  private static ByteBuffer request(String name) {
    return Libc.buffer(40).put(0, bytes(name));
  }

  private static byte[] bytes(String name) {
    return name.getBytes(StandardCharsets.US_ASCII);
  }

  @Override
  public Map<String, String> load() {
    return Map.of();
  }

  @Override
  public void save(Map<String, String> entries) {}
}
