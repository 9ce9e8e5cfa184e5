package weft.linux.service;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds out whether this process may run a router. */
public final class Privileges {
  private static final int CAP_NET_BIND_SERVICE = 10;
  private static final int CAP_NET_ADMIN = 12;
  private static final int LOWEST_PORT = 654;

  private Privileges() {}

  /** One line with what is missing and the cure; empty if nothing is, or /proc does not tell. */
  public static Optional<String> missing() {
    for (String line : read("/proc/thread-self/status").lines().toList()) {
      if (line.startsWith("CapEff:")) {
        String firstOpenPort = read("/proc/sys/net/ipv4/ip_unprivileged_port_start").strip();
        return missing(
            Long.parseUnsignedLong(line.substring("CapEff:".length()).strip(), 16),
            firstOpenPort.isEmpty() ? 1024 : Integer.parseInt(firstOpenPort));
      }
    }
    return Optional.empty();
  }

  static Optional<String> missing(long capabilities, int firstOpenPort) {
    List<String> lacking = new ArrayList<>();
    if ((capabilities >> CAP_NET_ADMIN & 1) == 0) {
      lacking.add("CAP_NET_ADMIN (to change routes)");
    }
    if ((capabilities >> CAP_NET_BIND_SERVICE & 1) == 0 && firstOpenPort > LOWEST_PORT) {
      lacking.add("CAP_NET_BIND_SERVICE (to use UDP port 698)");
    }
    return lacking.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "this process lacks "
                + String.join(" and ", lacking)
                + "; run it as root (sudo) or as the weft service; a container needs --cap-add");
  }

  private static String read(String file) {
    try (var in = Files.newInputStream(Path.of(file))) {
      return new String(in.readNBytes(8192), StandardCharsets.ISO_8859_1);
    } catch (IOException unreadable) {
      return "";
    }
  }
}
