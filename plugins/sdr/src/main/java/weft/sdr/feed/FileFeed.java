package weft.sdr.feed;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Follows a growing file by name, through rotation and truncation. */
final class FileFeed implements Feed {
  /** How much of what is already there is read, to learn the noise floor from. */
  private static final long HISTORY_BYTES = 1 << 20;

  private final Path path;
  private final Duration maxAge;
  private FileChannel file;
  private @Nullable Object identity;
  private long staleBytes;

  FileFeed(Path path, Duration maxAge) throws IOException {
    this.path = path;
    this.maxAge = maxAge;
    this.file = openNearEnd();
  }

  private FileChannel openNearEnd() throws IOException {
    BasicFileAttributes now = Files.readAttributes(path, BasicFileAttributes.class);
    identity = now.fileKey();
    boolean old = now.lastModifiedTime().toInstant().plus(maxAge).isBefore(Instant.now());
    staleBytes = old ? now.size() : 0;
    // A multiple of four keeps UTF-16 and UTF-32 in step.
    return FileChannel.open(path).position(Math.max(0, now.size() - HISTORY_BYTES) & ~3L);
  }

  @Override
  public int read(byte[] buffer) throws IOException {
    int count = file.read(ByteBuffer.wrap(buffer));
    if (count < 0 && replaced()) {
      file.close();
      file = openNearEnd();
    }
    return Math.max(0, count);
  }

  private boolean replaced() throws IOException {
    try {
      BasicFileAttributes now = Files.readAttributes(path, BasicFileAttributes.class);
      return !Objects.equals(identity, now.fileKey()) || now.size() < file.position();
    } catch (NoSuchFileException inTheMidstOfRotation) {
      return false;
    }
  }

  @Override
  public boolean stale() throws IOException {
    return file.position() <= staleBytes;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
