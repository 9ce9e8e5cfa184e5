package weft.sdr.feed;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.List;
import weft.sdr.sweep.Band;

/** A supply of sweep text. No call waits for the writer, so its reader can watch the time. */
public interface Feed extends Closeable {
  /**
   * Reads what has arrived, which may be nothing.
   *
   * @throws IOException when the supply has ended, with the cause
   */
  int read(byte[] buffer) throws IOException;

  /** Whether what was just read is a record of the past rather than news. */
  default boolean stale() throws IOException {
    return false;
  }

  /** Tells a receiver that can be steered which bands matter. */
  default void aim(List<Band> bands) throws IOException {}

  /** Follows a regular file or a FIFO; what was written longer than {@code maxAge} ago is stale. */
  static Feed open(Path path, Duration maxAge) throws IOException {
    try {
      BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
      if (file.isDirectory()) {
        throw new IOException(path + " is a folder; name the file or FIFO that the tool writes");
      }
      return file.isRegularFile() ? new FileFeed(path, maxAge) : new FifoFeed(path);
    } catch (NoSuchFileException missing) {
      throw new IOException(path + " does not exist; start the tool that writes it", missing);
    } catch (AccessDeniedException denied) {
      throw new IOException(path + " may not be read; let the daemon's user read it", denied);
    }
  }
}
