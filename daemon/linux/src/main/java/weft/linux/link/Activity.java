package weft.linux.link;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether any interface has counted a packet, by comparing the text of /proc/net/dev. On an
 * idle node that costs a quarter of asking netlink for the counts.
 */
final class Activity implements AutoCloseable {
  /** Less than the page that one read returns, so a shorter text is known to be whole. */
  private static final int MOST_BYTES = 3072;

  private final @Nullable RandomAccessFile file = open();
  private final byte[] text = new byte[MOST_BYTES];
  private final byte[] before = new byte[MOST_BYTES];

  /** Since the last call. True also where the file is hidden, or lists too many interfaces. */
  boolean seen() {
    if (file == null) {
      return true;
    }
    try {
      file.seek(0);
      int length = file.read(text);
      if (length <= 0 || length == MOST_BYTES) {
        return true;
      }
      boolean same = Arrays.equals(text, 0, length, before, 0, length);
      System.arraycopy(text, 0, before, 0, length);
      return !same;
    } catch (IOException unreadable) {
      return true;
    }
  }

  @Override
  public void close() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static @Nullable RandomAccessFile open() {
    try {
      return new RandomAccessFile("/proc/thread-self/net/dev", "r");
    } catch (IOException hidden) {
      return null;
    }
  }
}
