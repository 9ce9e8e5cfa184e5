package weft.core.router;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.core.net.Prefix;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.core.virtual.VirtualInterface;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;
import weft.core.wire.Batches;
import weft.core.wire.Hello;
import weft.core.wire.Hna;
import weft.core.wire.Layout;
import weft.core.wire.Message;
import weft.core.wire.Packet;
import weft.core.wire.Ports;
import weft.core.wire.Quality;
import weft.core.wire.Tc;

/**
 * A stand-in for olsrd at its defaults, on one radio with perfect links: hellos every 2 s, TCs
 * every 5 s with the fisheye, and floods that wait up to 2 s or until the next hello. It routes by
 * its {@link OlsrdTables}. In the layout RFC3626 it is a plain node of that RFC, whose TCs list
 * only the neighbours that chose it as relay.
 */
final class FakeOlsrd {
  private static final int[] FISHEYE = {2, 8, 2, 16, 2, 8, 2, 255};
  private static final int TCS_BEFORE_THE_FISHEYE = 32;

  private record Neighbor(Address id, boolean symmetric, boolean selects, Set<Address> twoHop) {}

  final VirtualInterface radio;
  final OlsrdTables tables;
  final List<Message> heard = new ArrayList<>();
  final List<Prefix> networks = new ArrayList<>();

  /** What it says of the links to some neighbours, which still lose nothing. */
  final Map<Address, Quality> qualities = new HashMap<>();

  private final VirtualMesh mesh;
  private final Layout layout;
  private final SplittableRandom random;
  private final Set<VirtualInterface> inRange = new HashSet<>();
  private final Map<Address, Neighbor> neighbors = new TreeMap<>();
  private final Set<Long> relayed = new HashSet<>();
  private final List<Message> outbox = new ArrayList<>();
  private final Timer flush;
  private Set<Address> listed = Set.of();
  private int packetSequence = 300;
  private int sequence = 1000;
  private int tcs;
  private boolean running = true;
  int ansn;

  /** Off in large meshes. */
  boolean recording = true;

  /** Joins the peers on their wlan0. */
  FakeOlsrd(VirtualMesh mesh, Layout layout, VirtualNode... peers) {
    this.mesh = mesh;
    this.layout = layout;
    this.radio = mesh.node("olsrd", "").radio("wlan0", "");
    this.random = new SplittableRandom(address().low() + mesh.now());
    this.tables = new OlsrdTables(mesh.scheduler(), address(), this::symmetric, rfc());
    this.flush = mesh.scheduler().timer(this::flush);
    for (VirtualNode peer : peers) {
      join(peer.radio("wlan0", ""));
    }
    mesh.onDatagram(
        (from, datagram) -> {
          if (running && inRange.contains(from) && datagram.port() == Ports.OLSR) {
            Packet.decode(datagram.payload()).messages().forEach(m -> hear(from.address(), m));
          }
        });
    every(2, this::hello);
    every(5, this::tc);
    every(5, () -> Hna.split(networks).forEach(hna -> queue(own(Message.HNA, 255, hna.encode()))));
  }

  FakeOlsrd join(VirtualInterface weft) {
    mesh.link(radio, weft);
    inRange.add(weft);
    return this;
  }

  FakeOlsrd join(FakeOlsrd other) {
    inRange.add(other.radio);
    other.inRange.add(radio);
    return this;
  }

  Address address() {
    return radio.address();
  }

  /** It falls silent for good. */
  void kill() {
    running = false;
  }

  private boolean rfc() {
    return layout == Layout.RFC3626;
  }

  /** Timers fire up to a quarter early. */
  private void every(int seconds, Runnable action) {
    mesh.scheduler()
        .timer(
            () -> {
              action.run();
              every(seconds, action);
            })
        .after(seconds * Nanos.SECOND - random.nextLong(seconds * Nanos.SECOND / 4));
  }

  private void hear(Address source, Message message) {
    if (recording) {
      heard.add(message);
    }
    if (message.type() == (rfc() ? Message.HELLO : Message.LQ_HELLO)) {
      helloReceived(source, message);
    }
    Neighbor from = neighbors.get(source);
    if (from != null
        && from.symmetric()
        && !message.originator().equals(address())
        && tables.take(message)
        && from.selects()
        && tables.mainAddress(source).equals(from.id())
        && message.ttl() > 1
        && relayed.add(message.originator().low() << 16 | message.sequence())) {
      queue(message.relayed());
    }
  }

  private void helloReceived(Address source, Message message) {
    Hello hello = rfc() ? Hello.decodeRfc(message.body()) : Hello.decode(message.body());
    boolean symmetric = false;
    boolean selects = false;
    Set<Address> twoHop = new HashSet<>();
    for (Hello.Entry entry : hello.entries()) {
      if (entry.address().equals(address())) {
        symmetric = entry.link() != Hello.LinkState.LOST;
        selects = entry.role() == Hello.Role.RELAY;
      } else if (entry.role() != Hello.Role.NONE) {
        twoHop.add(entry.address());
      }
    }
    Neighbor before = neighbors.get(source);
    // A hello that leaves this node out ends nothing; the link would run out later.
    if (before == null || hello.entries().stream().anyMatch(e -> e.address().equals(address()))) {
      neighbors.put(source, new Neighbor(message.originator(), symmetric, selects, twoHop));
    }
    tables.learnAlias(source, message.originator());
    if (before == null || before.symmetric() != symmetric) {
      tables.changed();
    }
  }

  private Set<Address> symmetric() {
    Set<Address> ids = new TreeSet<>();
    neighbors.values().stream().filter(Neighbor::symmetric).forEach(each -> ids.add(each.id()));
    return ids;
  }

  private Quality quality(Address neighbor) {
    int perfect = layout.encode(255, false);
    return qualities.getOrDefault(neighbor, new Quality(layout, perfect, perfect));
  }

  /** With olsrd's coverage of 7, every neighbour that leads further is a relay. */
  private void hello() {
    List<Hello.Entry> entries = new ArrayList<>();
    neighbors.forEach(
        (source, neighbor) -> {
          boolean further = !neighbors.keySet().containsAll(neighbor.twoHop());
          Hello.Role role = further ? Hello.Role.RELAY : Hello.Role.NEIGHBOR;
          entries.add(
              neighbor.symmetric()
                  ? new Hello.Entry(source, Hello.LinkState.SYMMETRIC, role, quality(source))
                  : new Hello.Entry(
                      source, Hello.LinkState.HEARD, Hello.Role.NONE, quality(source)));
        });
    Hello hello = new Hello(2 * Nanos.SECOND, 3, entries);
    outbox.add(
        new Message(
            rfc() ? Message.HELLO : Message.LQ_HELLO,
            20 * Nanos.SECOND,
            address(),
            1,
            0,
            sequence++ & 0xFFFF,
            rfc() ? hello.encodeRfc() : hello.encode()));
    flush();
  }

  private void tc() {
    Set<Address> ids = symmetric();
    if (rfc()) {
      neighbors.values().stream().filter(each -> !each.selects()).forEach(n -> ids.remove(n.id()));
    }
    ansn += ids.equals(listed) ? 0 : 1;
    listed = ids;
    int ttl = tcs < TCS_BEFORE_THE_FISHEYE ? 255 : FISHEYE[tcs % FISHEYE.length];
    tcs++;
    for (Tc tc : Tc.split(ansn, ids.stream().map(id -> new Tc.Edge(id, quality(id))).toList())) {
      queue(rfc() ? own(Message.TC, 255, tc.encodeRfc()) : own(Message.LQ_TC, ttl, tc.encode()));
    }
  }

  private Message own(int type, int ttl, Bytes body) {
    return new Message(type, 288 * Nanos.SECOND, address(), ttl, 0, sequence++ & 0xFFFF, body);
  }

  private void queue(Message message) {
    if (outbox.isEmpty()) {
      flush.after(random.nextLong(2 * Nanos.SECOND));
    }
    outbox.add(message);
  }

  private void flush() {
    flush.cancel();
    List<List<Message>> packets = Batches.of(List.copyOf(outbox), Message::size, 1468);
    outbox.clear();
    packets.forEach(messages -> sendRaw(new Packet(packetSequence++ & 0xFFFF, messages).encode()));
  }

  void flood(int type, Bytes body) {
    flood(address(), type, body);
  }

  void flood(Address originator, int type, Bytes body) {
    send(new Message(type, 288 * Nanos.SECOND, originator, 255, 0, sequence++ & 0xFFFF, body));
  }

  void send(Message message) {
    sendRaw(new Packet(packetSequence++ & 0xFFFF, List.of(message)).encode());
  }

  void sendRaw(Bytes payload) {
    if (running) {
      radio.transmit(new Datagram("wlan0", Address.BROADCAST, Ports.OLSR, payload));
    }
  }

  List<Message> heard(Address originator, int type) {
    return heard.stream()
        .filter(message -> message.originator().equals(originator) && message.type() == type)
        .toList();
  }
}
