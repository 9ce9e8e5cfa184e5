package weft.app.server;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import weft.app.control.Lines;
import weft.app.log.Journal;
import weft.app.plugin.DaemonAccess;

/** A real {@link Session} on the calling thread, with one client on a socket of its own. */
public final class Conversation {
  public static final int MAX_REQUEST_BYTES = Session.MAX_REQUEST_BYTES;

  private static final ServerSocketChannel LISTENER = listen();
  private static final ExecutorService CLIENT =
      Executors.newSingleThreadExecutor(
          work -> {
            Thread thread = new Thread(work);
            thread.setDaemon(true);
            return thread;
          });

  private Conversation() {}

  private static ServerSocketChannel listen() {
    try {
      Path folder = Files.createTempDirectory("weft-fuzz");
      folder.toFile().deleteOnExit();
      folder.resolve("socket").toFile().deleteOnExit();
      return ServerSocketChannel.open(StandardProtocolFamily.UNIX)
          .bind(UnixDomainSocketAddress.of(folder.resolve("socket")));
    } catch (IOException failed) {
      throw new UncheckedIOException(failed);
    }
  }

  /** The lines that come back for bytes that fit a socket's buffer. */
  public static List<String> replies(byte[] sent, DaemonAccess daemon, Journal journal) {
    try (SocketChannel client = SocketChannel.open(LISTENER.getLocalAddress())) {
      client.write(ByteBuffer.wrap(sent));
      client.shutdownOutput();
      CompletableFuture<String> heard = CompletableFuture.supplyAsync(() -> read(client), CLIENT);
      Lines lines = new Lines(LISTENER.accept());
      new Session(lines, new Sessions(daemon, journal), daemon, journal).serve();
      return heard.join().lines().toList();
    } catch (IOException failed) {
      throw new UncheckedIOException(failed);
    }
  }

  private static String read(SocketChannel client) {
    ByteArrayOutputStream heard = new ByteArrayOutputStream();
    ByteBuffer piece = ByteBuffer.allocate(4096);
    try {
      while (client.read(piece.clear()) >= 0) {
        heard.write(piece.array(), 0, piece.position());
      }
    } catch (IOException reset) {
      // The daemon closes with bytes unread after a line that is too long; its replies came first.
    }
    return heard.toString(StandardCharsets.UTF_8);
  }
}
