package weft.lab.bench;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import weft.lab.system.Namespace;
import weft.lab.system.Wait;

/**
 * Clients of a daemon's status ports, on its loopback device: silent, slow and oversized ones, and
 * for every path some that read the answer and some that never do.
 */
final class HttpCrowd implements AutoCloseable {
  static final String SETTINGS =
      "http.listen = 8080, txtinfo.listen = 2006, jsoninfo.listen = 9090, netjson.listen = 2005";

  private static final int HTTP = 8080;
  private static final int PER_SECOND = 230;
  private static final int KEPT_OPEN = 200;

  private final List<Visit> visits = new ArrayList<>();
  private final Deque<Client> open = new ArrayDeque<>();
  private final ByteBuffer scratch = ByteBuffer.allocateDirect(1 << 16);
  private final AtomicInteger served = new AtomicInteger();
  private final Thread thread;
  private volatile boolean closed;

  private record Visit(int port, String request, boolean reads) {}

  private static final class Client {
    final SocketChannel socket;
    final boolean reads;
    boolean succeeded;

    Client(SocketChannel socket, boolean reads) {
      this.socket = socket;
      this.reads = reads;
    }
  }

  HttpCrowd(Namespace where, String explained) {
    for (String request : List.of("", "GET /", "GET /" + "a".repeat(9000))) {
      visits.add(new Visit(HTTP, request, false));
    }
    for (String topic : List.of("status", "neighbors", "routes", "topology", "spectrum")) {
      ask(HTTP, "/api/" + topic);
    }
    ask(HTTP, "/api/explain?address=" + explained);
    ask(HTTP, "/metrics");
    ask(HTTP, "/health");
    ask(2005, "/NetworkCollection");
    ask(2006, "/all");
    ask(9090, "/all");
    thread = Namespace.background("crowd", () -> run(where));
  }

  private void ask(int port, String path) {
    visits.add(new Visit(port, "GET " + path + " HTTP/1.1\r\n\r\n", true));
    visits.add(new Visit(port, "GET " + path + " HTTP/1.1\r\n\r\n", false));
  }

  /** How many clients have read a successful answer to its end. */
  int served() {
    return served.get();
  }

  private void run(Namespace where) {
    where.enter();
    long dueNanos = System.nanoTime();
    for (int count = 0; !closed; count++) {
      dueNanos += 1_000_000_000 / PER_SECOND;
      LockSupport.parkNanos(dueNanos - System.nanoTime());
      connect(visits.get(count % visits.size()));
      open.removeIf(client -> client.reads && finished(client));
      if (open.size() > KEPT_OPEN) {
        hangUp(open.remove());
      }
    }
    open.forEach(HttpCrowd::hangUp);
  }

  private void connect(Visit visit) {
    try {
      SocketChannel socket =
          SocketChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), visit.port()));
      open.add(new Client(socket, visit.reads()));
      socket.configureBlocking(false);
      socket.write(StandardCharsets.US_ASCII.encode(visit.request()));
    } catch (IOException dropped) {
      // The daemon may turn any client away.
    }
  }

  private boolean finished(Client client) {
    try {
      int count = client.socket.read(scratch.clear());
      for (; count > 0; count = client.socket.read(scratch.clear())) {
        client.succeeded |=
            scratch.flip().mismatch(StandardCharsets.US_ASCII.encode("HTTP/1.1 200")) == 12;
      }
      if (count == 0) {
        return false;
      }
      served.addAndGet(client.succeeded ? 1 : 0);
    } catch (IOException dropped) {
      // It does not count as served.
    }
    hangUp(client);
    return true;
  }

  private static void hangUp(Client client) {
    try {
      client.socket.close();
    } catch (IOException gone) {
      // Closed is what was wanted.
    }
  }

  @Override
  public void close() {
    closed = true;
    Wait.join(thread);
  }
}
