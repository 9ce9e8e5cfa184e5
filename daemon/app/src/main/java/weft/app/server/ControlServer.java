package weft.app.server;

import java.io.Closeable;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipalNotFoundException;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import weft.app.config.UserFiles;
import weft.app.log.Journal;
import weft.app.plugin.DaemonAccess;

/** The listening socket. Whoever may write to its file may command the daemon. */
public final class ControlServer implements Closeable {
  private static final int FILE_TYPE = 0xF000;
  private static final int SOCKET_TYPE = 0xC000;
  private static final int BACKLOG = 128;

  private final Path path;
  private final ServerSocketChannel listener;
  private final Sessions sessions;
  private final Journal journal;

  /** Starts serving; the exception's message names the cause and the cure. */
  public ControlServer(Path path, Optional<String> group, DaemonAccess daemon, Journal journal)
      throws IOException {
    this.path = path;
    this.journal = journal;
    sessions = new Sessions(daemon, journal);
    listener = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
    try {
      clearTheWay(path);
      listener.bind(UnixDomainSocketAddress.of(path), BACKLOG);
      group.ifPresent(this::giveTo);
      Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rw-rw----"));
    } catch (IOException failed) {
      listener.close();
      throw new IOException(
          "cannot listen at "
              + path
              + ": "
              + UserFiles.reason(failed)
              + "; mend that, or set control.socket",
          failed);
    }
    Thread acceptor = new Thread(this::keepAccepting, "control");
    acceptor.setDaemon(true);
    acceptor.start();
  }

  /** Whether some process listens there. */
  public static boolean inUse(Path path) {
    try (SocketChannel probe = SocketChannel.open(StandardProtocolFamily.UNIX)) {
      probe.configureBlocking(false);
      probe.connect(UnixDomainSocketAddress.of(path));
      return true;
    } catch (IOException refused) {
      // One that is frozen, with its queue of connections full, still owns the socket.
      return String.valueOf(refused.getMessage()).contains("temporarily unavailable");
    }
  }

  /** Stops listening. Requests that are under way get a moment to be answered. */
  @Override
  public void close() throws IOException {
    listener.close();
    sessions.finish();
    Files.deleteIfExists(path);
  }

  private static void clearTheWay(Path path) throws IOException {
    Path folder = path.toAbsolutePath().getParent();
    if (folder != null && !Files.isDirectory(folder)) {
      Files.createDirectories(folder);
      Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
    }
    if (Files.exists(path)) {
      if (((Integer) Files.getAttribute(path, "unix:mode") & FILE_TYPE) != SOCKET_TYPE) {
        throw new IOException("something that is not a socket is there");
      }
      if (inUse(path)) {
        throw new IOException("another daemon listens there");
      }
      Files.delete(path);
    }
  }

  private void giveTo(String group) {
    try {
      Files.setAttribute(
          path,
          "posix:group",
          path.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByGroupName(group));
    } catch (UserPrincipalNotFoundException unknown) {
      journal.warn("control", "control.group: there is no group \"" + group + "\"; create it");
    } catch (IOException refused) {
      journal.warn(
          "control",
          "control.group: " + UserFiles.reason(refused) + "; add the daemon's user to " + group);
    }
  }

  private void keepAccepting() {
    while (true) {
      try {
        sessions.open(listener.accept());
      } catch (ClosedChannelException closed) {
        return;
      } catch (IOException shortOfDescriptors) {
        journal.warn("control", "cannot accept a client: " + UserFiles.reason(shortOfDescriptors));
        LockSupport.parkNanos(1_000_000_000);
      }
    }
  }
}
