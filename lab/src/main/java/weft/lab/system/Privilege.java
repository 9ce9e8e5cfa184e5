package weft.lab.system;

import java.nio.file.Path;
import java.util.Optional;
import weft.core.report.Refusal;

/** Whether this process may build a lab. */
public final class Privilege {
  private static final long NET_ADMIN = 1L << 12;
  private static final long SYS_ADMIN = 1L << 21;

  private Privilege() {}

  /** What is lacking and its cure, if anything is. */
  public static Optional<String> lack() {
    long held =
        Disk.read(Path.of("/proc/self/status"))
            .lines()
            .filter(line -> line.startsWith("CapEff:"))
            .mapToLong(line -> Long.parseUnsignedLong(line.substring(7).strip(), 16))
            .sum();
    return (held & NET_ADMIN) != 0 && (held & SYS_ADMIN) != 0
        ? Optional.empty()
        : Optional.of(
            "network namespaces need CAP_NET_ADMIN and CAP_SYS_ADMIN; run this with sudo, or in a"
                + " privileged container");
  }

  public static void require() {
    lack()
        .ifPresent(
            lack -> {
              throw Refusal.failed(lack);
            });
  }
}
