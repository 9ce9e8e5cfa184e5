package weft.sdr.feed;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import weft.linux.libc.ErrnoException;
import weft.linux.libc.Libc;

/** Reads a FIFO, whose writers may come and go. Java's own open would wait for the first. */
final class FifoFeed implements Feed {
  private final ByteBuffer bytes = Libc.buffer(16 * 1024);
  private final int descriptor;

  FifoFeed(Path path) throws IOException {
    descriptor = Libc.open(path.toString(), Libc.O_NONBLOCK | Libc.O_CLOEXEC);
    if (descriptor < 0) {
      ErrnoException refused = new ErrnoException("open " + path, Libc.errno(), "");
      throw new IOException(refused.getMessage() + "; let the daemon's user read it", refused);
    }
  }

  @Override
  public int read(byte[] buffer) {
    // No writer reads as 0, and a quiet one as -1.
    int count =
        Math.max(0, Libc.read(descriptor, bytes, Math.min(bytes.capacity(), buffer.length)));
    bytes.get(0, buffer, 0, count);
    return count;
  }

  @Override
  public void close() {
    Libc.close(descriptor);
  }
}
