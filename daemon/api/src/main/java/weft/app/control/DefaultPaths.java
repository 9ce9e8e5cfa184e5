package weft.app.control;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** Where a daemon keeps its socket and state unless told: one pair per network namespace. */
public record DefaultPaths(Path socket, Path stateDir) {
  private static final Path RUN = Path.of("/run/weft");
  private static final Path LIB = Path.of("/var/lib/weft");

  /** The paths for this process's network namespace. */
  public static DefaultPaths here() {
    // The files under /proc/PID/net belong to a namespace, and unlike ns/net need no privilege.
    Optional<Object> init = inode(Path.of("/proc/1/net/dev"));
    if (init.isEmpty() || init.equals(inode(Path.of("/proc/self/net/dev")))) {
      return new DefaultPaths(RUN.resolve("control.sock"), LIB);
    }
    Path namespace = Path.of("/proc/self/ns/net");
    Optional<String> name = nameOf(namespace);
    String label = "netns-" + name.orElseGet(() -> inode(namespace).orElse("unknown").toString());
    // A namespace without a name does not outlive a boot, so neither need its state.
    return new DefaultPaths(
        RUN.resolve(label + ".sock"), (name.isPresent() ? LIB : RUN).resolve(label));
  }

  /** The socket that $WEFT_SOCKET names, else that of this process's network namespace. */
  public static Path socketHere() {
    String named = System.getenv("WEFT_SOCKET");
    return named == null || named.isEmpty() ? here().socket() : Path.of(named);
  }

  private static Optional<String> nameOf(Path namespace) {
    try (Stream<Path> named = Files.list(Path.of("/run/netns"))) {
      return named
          .filter(candidate -> same(candidate, namespace))
          .map(found -> found.getFileName().toString())
          .sorted()
          .findFirst();
    } catch (IOException noneNamed) {
      return Optional.empty();
    }
  }

  private static boolean same(Path a, Path b) {
    try {
      return Files.isSameFile(a, b);
    } catch (IOException gone) {
      return false;
    }
  }

  private static Optional<Object> inode(Path path) {
    try {
      return Optional.of(Files.getAttribute(path, "unix:ino"));
    } catch (IOException hidden) {
      return Optional.empty();
    }
  }
}
