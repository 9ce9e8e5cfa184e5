package weft.lab.mesh;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.core.report.Refusal;
import weft.lab.system.Tool;

/** The installed Weft that a lab's nodes run: the one that this process belongs to. */
public final class Launcher {
  private Launcher() {}

  public static Path path() {
    String checkout = System.getProperty("weft.checkout", ".");
    String home = System.getProperty("weft.home", checkout + "/packaging/target/weft");
    return Path.of(home, "bin", "weft").toAbsolutePath();
  }

  static Path require(@Nullable Path other) {
    if (other != null) {
      if (!Files.isRegularFile(other) || !Files.isExecutable(other)) {
        throw Refusal.failed(other + " is not a program; name the launcher of another Weft");
      }
      return other.toAbsolutePath();
    }
    if (!Files.isExecutable(path())) {
      throw Refusal.failed(path() + " is missing; build it with 'mvn package'");
    }
    return path();
  }

  static Path socket(Site site, String machine) {
    // The path of a Unix socket has at most 107 bytes.
    String stem = machine.length() > 40 ? Integer.toHexString(machine.hashCode()) : machine;
    return site.folder().resolve(stem + ".weft.sock");
  }

  /** The variables under which {@code weft} on a machine is this Weft, talking to that node. */
  public static Map<String, String> environment(Site site, String machine) {
    return Map.of(
        "PATH",
        path().getParent() + ":" + Tool.searchPath(),
        "WEFT_SOCKET",
        socket(site, machine).toString());
  }
}
