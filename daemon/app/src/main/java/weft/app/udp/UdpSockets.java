package weft.app.udp;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ObjLongConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.app.log.Journal;
import weft.app.loop.Loop;
import weft.core.net.Address;
import weft.core.net.Datagram;
import weft.core.net.NetInterface;
import weft.core.wire.Ports;
import weft.linux.libc.ErrnoException;
import weft.linux.libc.Libc;
import weft.linux.service.ReceiveClock;

/** One socket for each mesh interface and port in IPv4, and one for its link-local address. */
public final class UdpSockets {
  /** The one port on which the time to live has a meaning. */
  static final int AODV_PORT = 654;

  private static final int SO_DONTROUTE = 5;
  private static final int SO_BROADCAST = 6;
  private static final int SO_SNDBUF = 7;
  private static final int SO_RCVBUF = 8;
  private static final int SO_SNDBUFFORCE = 32;
  private static final int SO_RCVBUFFORCE = 33;
  private static final int IP_RECVTTL = 12;
  private static final int IPV6_MULTICAST_LOOP = 19;
  private static final int IPV6_V6ONLY = 26;
  private static final int EADDRINUSE = 98;

  /**
   * Holds a burst from a hundred neighbours. In sending, what waits for a dead neighbour's ARP
   * answer counts too, and would fill the default buffer by itself.
   */
  private static final int BUFFER_BYTES = 1 << 20;

  /** One busy socket yields to the others, and to the timers, after this many. */
  private static final int READS_PER_TURN = 64;

  private record Port(boolean v6, int number) {}

  private final Loop loop;
  private final Journal journal;
  private final ObjLongConsumer<Datagram> receiver;
  private final Messages messages = new Messages();
  private final ReceiveClock stamps = new ReceiveClock();
  private final Map<String, Map<Port, Socket>> sockets = new HashMap<>();
  private final Set<Socket> unflushed = new LinkedHashSet<>();
  private final Map<String, NetInterface> interfaces = new HashMap<>();
  private Set<Integer> ports = Set.of();
  private Loop.@Nullable Registration retries;

  /** The receiver gets each datagram with its time of arrival on the loop's clock. */
  public UdpSockets(Loop loop, Journal journal, ObjLongConsumer<Datagram> receiver) {
    this.loop = loop;
    this.journal = journal;
    this.receiver = receiver;
  }

  /** Opens and closes sockets to match. One that cannot be opened is tried again each second. */
  public void listen(List<NetInterface> meshInterfaces, Set<Integer> wantedPorts) {
    // What is queued may be the goodbye on an interface that is about to be left.
    flush();
    interfaces.clear();
    meshInterfaces.forEach(each -> interfaces.put(each.name(), each));
    ports = Set.copyOf(wantedPorts);
    reconcile();
  }

  /** Queues a datagram until {@link #flush}. */
  public void send(Datagram datagram) {
    Port port = new Port(datagram.peer().v6(), datagram.port());
    Socket socket = sockets.getOrDefault(datagram.interfaceName(), Map.of()).get(port);
    if (socket == null || datagram.payload().length() > Messages.MAX_PAYLOAD_BYTES) {
      journal.count("udp.send.errors");
    } else {
      socket.queue.add(datagram);
      unflushed.add(socket);
    }
  }

  /** Sends what is queued, with one system call per socket. */
  public void flush() {
    if (!unflushed.isEmpty()) {
      unflushed.forEach(Socket::flush);
      unflushed.clear();
    }
  }

  private void reconcile() {
    for (Map<Port, Socket> byPort : sockets.values()) {
      byPort.values().stream().filter(Socket::unwanted).forEach(Socket::close);
      byPort.values().removeIf(socket -> socket.closed);
    }
    sockets.values().removeIf(Map::isEmpty);
    boolean complete = true;
    for (NetInterface each : interfaces.values()) {
      Map<Port, Socket> byPort = sockets.computeIfAbsent(each.name(), name -> new HashMap<>());
      for (Port port : portsOf(each)) {
        try {
          byPort.computeIfAbsent(port, absent -> open(Device.of(each), port));
        } catch (ErrnoException refused) {
          complete = false;
          journal.warn("socket", refused.getMessage() + "; " + cure(refused));
        }
      }
    }
    if (!complete && retries == null) {
      retries = loop.every(Duration.ofSeconds(1), this::reconcile);
    } else if (complete && retries != null) {
      retries.cancel();
      retries = null;
    }
  }

  private List<Port> portsOf(NetInterface device) {
    List<Port> wanted = new ArrayList<>();
    if (device.hasIpv4()) {
      ports.forEach(number -> wanted.add(new Port(false, number)));
    }
    if (device.linkLocal() != null) {
      wanted.add(new Port(true, Ports.PROBE));
    }
    return wanted;
  }

  private static String cure(ErrnoException refused) {
    return refused.errno() == EADDRINUSE
        ? "stop the other program (olsrd?), and Weft will take the port over"
        : "Weft keeps trying";
  }

  private Socket open(Device device, Port port) {
    String action =
        "open UDP port " + port.number + (port.v6 ? " for IPv6" : "") + " on " + device.name();
    int type = Libc.SOCK_DGRAM | Libc.O_CLOEXEC | Libc.O_NONBLOCK;
    int fd = Libc.check(Libc.socket(port.v6 ? Libc.AF_INET6 : Libc.AF_INET, type, 0), action);
    try {
      device.bind(fd);
      if (port.v6) {
        Libc.setOption(fd, Messages.IPPROTO_IPV6, IPV6_V6ONLY, 1);
        Libc.setOption(fd, Messages.IPPROTO_IPV6, IPV6_MULTICAST_LOOP, 0);
      } else {
        Libc.setOption(fd, Libc.SOL_SOCKET, SO_BROADCAST, 1);
        Libc.setOption(fd, Libc.SOL_SOCKET, SO_DONTROUTE, 1);
        Libc.setOption(fd, Messages.IPPROTO_IP, IP_RECVTTL, port.number == AODV_PORT ? 1 : 0);
      }
      enlarge(fd, SO_RCVBUFFORCE, SO_RCVBUF);
      enlarge(fd, SO_SNDBUFFORCE, SO_SNDBUF);
      if (port.number == Ports.PROBE) {
        stamps.enable(fd);
      }
      ByteBuffer any = Messages.socketAddress(new Address(port.v6, 0, 0), port.number);
      Libc.check(Libc.bind(fd, any, any.capacity()), action);
      return new Socket(fd, device, port);
    } catch (RuntimeException refused) {
      Libc.close(fd);
      throw refused;
    }
  }

  private static void enlarge(int fd, int privilegedOption, int cappedOption) {
    if (!Libc.setOption(fd, Libc.SOL_SOCKET, privilegedOption, BUFFER_BYTES)) {
      Libc.setOption(fd, Libc.SOL_SOCKET, cappedOption, BUFFER_BYTES);
    }
  }

  private final class Socket {
    private final int fd;
    private final Device device;
    private final Port port;
    private final Loop.Registration watch;
    private final List<Datagram> queue = new ArrayList<>();
    private boolean closed;

    Socket(int fd, Device device, Port port) {
      this.fd = fd;
      this.device = device;
      this.port = port;
      watch = loop.watch(fd, this::read);
    }

    boolean unwanted() {
      NetInterface now = interfaces.get(device.name());
      return now == null || now.index() != device.index() || !portsOf(now).contains(port);
    }

    private List<Address> addresses() {
      NetInterface now = interfaces.get(device.name());
      if (now == null) {
        return List.of();
      }
      return port.v6 ? Stream.ofNullable(now.linkLocal()).toList() : now.addresses();
    }

    private void read() {
      for (int i = 0; i < READS_PER_TURN && !closed; i++) {
        Datagram datagram = messages.receive(fd, device.name(), port.number);
        if (datagram == null) {
          return;
        }
        // A socket hears its own broadcasts.
        if (!addresses().contains(datagram.peer())) {
          long arrival =
              port.number == Ports.PROBE ? stamps.arrivalNanoTime(fd) : System.nanoTime();
          journal.count("udp.received");
          receiver.accept(datagram, loop.fromNanoTime(arrival));
        }
      }
    }

    void flush() {
      Address source = addresses().isEmpty() ? new Address(port.v6, 0, 0) : addresses().get(0);
      int done = 0;
      while (done < queue.size() && !closed) {
        int sent = messages.send(fd, source, queue.subList(done, queue.size()));
        journal.add(sent > 0 ? "udp.sent" : "udp.send.errors", Math.max(1, sent));
        done += Math.max(1, sent);
      }
      queue.clear();
    }

    void close() {
      closed = true;
      watch.cancel();
      Libc.close(fd);
    }
  }
}
