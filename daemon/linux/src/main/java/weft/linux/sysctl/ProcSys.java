package weft.linux.sysctl;

import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import weft.core.net.NetInterface;
import weft.linux.libc.Libc;

/** The files behind the keys of a {@link SysctlPlan}, in the calling thread's namespace. */
final class ProcSys {
  private static final int SO_NETNS_COOKIE = 71;

  private final Map<String, String> names = new HashMap<>();

  ProcSys(List<NetInterface> interfaces) {
    for (NetInterface device : interfaces) {
      names.put("#" + device.index(), device.name());
    }
  }

  /** A text that differs from one boot to the next, and from one namespace to another. */
  static String instance() {
    ByteBuffer cookie = Libc.buffer(8);
    int fd = Libc.socket(Libc.AF_INET, Libc.SOCK_DGRAM | Libc.O_CLOEXEC, 0);
    // Before Linux 5.14 the cookie stays zero, and the boot alone has to do.
    Libc.getsockopt(fd, Libc.SOL_SOCKET, SO_NETNS_COOKIE, cookie, new int[] {8});
    Libc.close(fd);
    return text(new File("/proc/sys/kernel/random/boot_id")) + "/" + cookie.getLong(0);
  }

  /** -1 if there is no such key. */
  int read(String key) {
    try {
      return Integer.parseInt(text(file(key)));
    } catch (NumberFormatException absent) {
      return -1;
    }
  }

  /** It is tried, since access(2) leaves out the capabilities of any user but root. */
  boolean writable(String key) {
    try (FileOutputStream unused = new FileOutputStream(file(key))) {
      return true;
    } catch (IOException refused) {
      return false;
    }
  }

  boolean write(String key, int value) {
    try (FileOutputStream out = new FileOutputStream(file(key))) {
      out.write(Integer.toString(value).getBytes(StandardCharsets.US_ASCII));
      return true;
    } catch (IOException refused) {
      return false;
    }
  }

  /** The key as sysctl(8) spells it, with a slash for a dot in an interface's name. */
  String spelled(String key) {
    StringBuilder name = new StringBuilder("net");
    for (String part : key.split("/", -1)) {
      name.append('.').append(names.getOrDefault(part, part).replace('.', '/'));
    }
    return name.toString();
  }

  private File file(String key) {
    StringBuilder path = new StringBuilder("/proc/sys/net");
    for (String part : key.split("/", -1)) {
      path.append('/').append(names.getOrDefault(part, part));
    }
    return new File(path.toString());
  }

  /** A sysctl gives its value only to the first read. */
  private static String text(File file) {
    try (FileInputStream in = new FileInputStream(file)) {
      byte[] bytes = new byte[64];
      return new String(bytes, 0, Math.max(0, in.read(bytes)), StandardCharsets.US_ASCII).strip();
    } catch (IOException absent) {
      return "";
    }
  }
}
