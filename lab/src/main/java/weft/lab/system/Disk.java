package weft.lab.system;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import weft.core.report.Refusal;

/** File access whose failures are one-line refusals. */
public final class Disk {
  private Disk() {}

  /** Something that reads or writes. */
  public interface Access<T> {
    T get() throws IOException;
  }

  public static <T> T get(Access<T> access) {
    try {
      return access.get();
    } catch (AccessDeniedException denied) {
      throw Refusal.failed(denied.getFile() + ": permission denied; run this as root");
    } catch (NoSuchFileException missing) {
      throw Refusal.failed(missing.getFile() + ": no such file or directory");
    } catch (IOException failure) {
      throw Refusal.failed(String.valueOf(failure.getMessage()));
    }
  }

  /** A file's text; empty if there is no such file. */
  public static String read(Path file) {
    return get(
        () -> {
          try {
            return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
          } catch (NoSuchFileException absent) {
            return "";
          }
        });
  }

  /** Writes a file, and the folders above it. */
  public static Path write(Path file, String text) {
    get(() -> Files.createDirectories(file.toAbsolutePath().getParent()));
    return get(() -> Files.writeString(file, text));
  }

  /** A folder's entries in order; none if there is no such folder. */
  public static List<Path> list(Path folder) {
    return get(
        () -> {
          try (Stream<Path> entries = Files.list(folder)) {
            return entries.sorted().toList();
          } catch (NoSuchFileException absent) {
            return List.of();
          }
        });
  }

  /** Removes a file or a whole folder, without following links. */
  public static void remove(Path path) {
    if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      list(path).forEach(Disk::remove);
    }
    get(() -> Files.deleteIfExists(path));
  }
}
