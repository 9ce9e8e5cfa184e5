package weft.app.control;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.net.ProtocolException;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Lines of UTF-8 over a connection, with a limit on how long and how much is waited for. */
public final class Lines implements Closeable {
  /** The JDK keeps a native buffer per thread as large as the largest write. */
  private static final int CHUNK_BYTES = 16 * 1024;

  private final SocketChannel channel;
  private final Selector selector;
  private final ByteBuffer received = ByteBuffer.allocate(CHUNK_BYTES).limit(0);
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private volatile boolean abandoned;

  /** Takes over the channel. */
  public Lines(SocketChannel channel) throws IOException {
    this.channel = channel;
    channel.configureBlocking(false);
    selector = Selector.open();
  }

  /** The next line; null once the other end has finished sending. */
  public @Nullable String read(int maxBytes, Duration patience) throws IOException {
    long deadline = System.nanoTime() + patience.toNanos();
    while (true) {
      while (received.hasRemaining()) {
        byte next = received.get();
        if (next == '\n') {
          return take();
        }
        if (line.size() >= maxBytes) {
          throw new ProtocolException("a line is longer than " + maxBytes + " bytes");
        }
        line.write(next);
      }
      int count = channel.read(received.clear());
      received.flip();
      if (count < 0) {
        return line.size() == 0 ? null : take();
      }
      if (count == 0) {
        await(SelectionKey.OP_READ, deadline);
      }
    }
  }

  /** Sends a value as one line of JSON. */
  public void write(Object json, Duration patience) throws IOException {
    long deadline = System.nanoTime() + patience.toNanos();
    Json.write(
        json,
        new OutputStream() {
          @Override
          public void write(int one) throws IOException {
            write(new byte[] {(byte) one});
          }

          @Override
          public void write(byte[] bytes, int offset, int length) throws IOException {
            for (int at = offset; at < offset + length; ) {
              int sent =
                  channel.write(
                      ByteBuffer.wrap(bytes, at, Math.min(CHUNK_BYTES, offset + length - at)));
              if (sent == 0) {
                await(SelectionKey.OP_WRITE, deadline);
              }
              at += sent;
            }
          }
        });
  }

  /** Fails if the other end has closed the connection, as opposed to only finished sending. */
  public void checkOpen() throws IOException {
    // A pipe to a closed peer breaks even on an empty write, but the JDK skips those. A space
    // before the next line means nothing in JSON.
    if (channel.read(received.clear()) < 0) {
      channel.write(ByteBuffer.wrap(new byte[] {' '}));
    }
    received.limit(0);
  }

  /** Makes this wait and every later one fail. Any thread may call. */
  public void abandon() {
    abandoned = true;
    selector.wakeup();
  }

  private String take() {
    String text = line.toString(StandardCharsets.UTF_8);
    line.reset();
    return text;
  }

  private void await(int operation, long deadlineNanos) throws IOException {
    long leftNanos = deadlineNanos - System.nanoTime();
    if (leftNanos <= 0 || abandoned || Thread.currentThread().isInterrupted()) {
      throw new SocketTimeoutException("timed out");
    }
    channel.register(selector, operation);
    selector.select(leftNanos / 1_000_000 + 1);
    selector.selectedKeys().clear();
  }

  @Override
  public void close() throws IOException {
    try (channel) {
      selector.close();
    }
  }
}
