package weft.app.server;

import java.io.IOException;
import java.nio.channels.SocketChannel;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import java.util.function.Supplier;
import weft.app.control.Lines;
import weft.app.log.Journal;
import weft.app.plugin.DaemonAccess;

/**
 * The clients, within bounds on their number and on what they have left unread. Past a bound the
 * client that has been idle longest goes, so the operator's next command always gets in.
 */
final class Sessions {
  static final int MAX_CLIENTS = 48;
  static final int MAX_STREAMS = 16;
  private static final long MAX_UNREAD_BYTES = 16 << 20;
  private static final long FINISH_NANOS = 500_000_000;

  private final DaemonAccess daemon;
  private final Journal journal;
  private final List<Session> all = new CopyOnWriteArrayList<>();
  private final ReentrantLock turn = new ReentrantLock(true);

  Sessions(DaemonAccess daemon, Journal journal) {
    this.daemon = daemon;
    this.journal = journal;
  }

  void open(SocketChannel channel) throws IOException {
    if (all.size() >= MAX_CLIENTS && !dropOldest(Session::waitingForClient)) {
      channel.close();
      journal.count("control.clients.dropped");
      return;
    }
    Session session = new Session(new Lines(channel), this, daemon, journal);
    all.add(session);
    session.start();
  }

  void closed(Session session) {
    all.remove(session);
  }

  /** Builds one reply at a time, which bounds the memory, and the load on the protocol loop. */
  <T> T inTurn(Supplier<T> reply) {
    turn.lock();
    try {
      boolean dropped = true;
      while (dropped && all.stream().mapToLong(Session::unreadBytes).sum() > MAX_UNREAD_BYTES) {
        dropped = dropOldest(session -> session.unreadBytes() > 0);
      }
      return reply.get();
    } finally {
      turn.unlock();
    }
  }

  /** Whether there is room for the streams that clients have asked for. */
  boolean streamsFit() {
    return all.stream().filter(Session::streaming).count() <= MAX_STREAMS;
  }

  /** Lets each session end after the reply that it is busy with, and waits a little for that. */
  void finish() {
    all.forEach(Session::finish);
    long deadline = System.nanoTime() + FINISH_NANOS;
    while (all.stream().anyMatch(Session::owesReply) && deadline - System.nanoTime() > 0) {
      LockSupport.parkNanos(1_000_000);
    }
  }

  private boolean dropOldest(Predicate<Session> eligible) {
    Session oldest = null;
    for (Session each : all) {
      if (eligible.test(each) && (oldest == null || each.idleSince() - oldest.idleSince() < 0)) {
        oldest = each;
      }
    }
    if (oldest != null) {
      all.remove(oldest);
      oldest.drop();
      journal.count("control.clients.dropped");
    }
    return oldest != null;
  }
}
