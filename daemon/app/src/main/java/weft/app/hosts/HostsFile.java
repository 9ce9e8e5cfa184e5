package weft.app.hosts;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Locale;
import weft.core.report.Row;

/** Writes the file: whole, by renaming, and only when it would differ. */
final class HostsFile {
  private static final String HEADING = "# The nodes of the mesh. Weft replaces this file.\n";

  private final Path file;
  private final Path scratch;
  private final String suffix;

  HostsFile(HostsSettings settings) {
    file = settings.file();
    suffix = settings.suffix();
    // A resolver that watches the folder passes over a name that begins with a dot.
    scratch = file.resolveSibling("." + file.getFileName() + ".new");
  }

  /** Makes sure that the file can be written, and that it is not somebody else's. */
  void prepare() throws IOException {
    if (Files.exists(file) && !(Files.isRegularFile(file) && isOwn())) {
      throw new IOException("it holds something else");
    }
    stage("");
    Files.delete(scratch);
  }

  private boolean isOwn() throws IOException {
    try (var in = Files.newInputStream(file)) {
      return HEADING.startsWith(
          new String(in.readNBytes(HEADING.length()), StandardCharsets.UTF_8));
    }
  }

  /**
   * Takes the rows of "show names". Any node may claim any text, so all but host names are left
   * out.
   */
  void update(List<Row> nodes) throws IOException {
    StringBuilder lines = new StringBuilder(HEADING);
    for (Row node : nodes) {
      if (node.get("nodeName") instanceof String name && HostsSettings.isHostName(name)) {
        String lower = name.toLowerCase(Locale.ROOT);
        String full = lower.endsWith(suffix.toLowerCase(Locale.ROOT)) ? name : name + suffix;
        if (!full.matches("(?i)(.*\\.|ip6-)?localhost(\\.localdomain)?\\.?")) {
          for (Object address : node.get("addresses") instanceof List<?> all ? all : List.of()) {
            lines.append(address).append('\t').append(full).append('\n');
          }
        }
      }
    }
    String text = lines.toString();
    if (Files.notExists(file)
        || !Files.readString(file, StandardCharsets.ISO_8859_1).equals(text)) {
      stage(text);
      Files.move(scratch, file, StandardCopyOption.ATOMIC_MOVE);
    }
  }

  /** Resolvers run as other users, whatever the daemon's umask. */
  private void stage(String text) throws IOException {
    makeFolder(file.resolveSibling("."));
    Files.deleteIfExists(scratch);
    Files.writeString(scratch, text, StandardOpenOption.CREATE_NEW, StandardOpenOption.SYNC);
    Files.setPosixFilePermissions(scratch, PosixFilePermissions.fromString("rw-r--r--"));
  }

  private static void makeFolder(Path path) throws IOException {
    Path folder = path.normalize();
    if (!Files.isDirectory(folder)) {
      makeFolder(folder.resolve(".."));
      Files.createDirectory(folder);
      Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
    }
  }
}
