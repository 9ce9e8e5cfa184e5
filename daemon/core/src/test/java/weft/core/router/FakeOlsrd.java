package weft.core.router;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.core.time.Nanos;
import weft.core.virtual.VirtualInterface;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;
import weft.core.wire.Hello;
import weft.core.wire.Layout;
import weft.core.wire.Message;
import weft.core.wire.Packet;
import weft.core.wire.Ports;
import weft.core.wire.Quality;
import weft.core.wire.Tc;

/**
 * A scripted neighbour that speaks as olsrd does by default: hellos every 2 s, TCs every 5 s, no
 * extensions, and it relays whatever it hears once.
 */
final class FakeOlsrd {
  final VirtualInterface radio;
  final List<Message> heard = new ArrayList<>();
  private final Layout layout;
  private final Set<Address> neighbors = new TreeSet<>();
  private final Set<List<Object>> relayed = new HashSet<>();
  private int packetSequence = 300;
  private int sequence = 1000;
  int ansn;

  /** Joins the peers on their wlan0. */
  FakeOlsrd(VirtualMesh mesh, Layout layout, VirtualNode... peers) {
    this.layout = layout;
    this.radio = mesh.node("olsrd", "").radio("wlan0", "");
    for (VirtualNode peer : peers) {
      mesh.link(radio, peer.radio("wlan0", ""));
    }
    mesh.onDatagram(
        (from, datagram) -> {
          if (List.of(peers).contains(from.node()) && datagram.port() == Ports.OLSR) {
            Packet.decode(datagram.payload()).messages().forEach(message -> hear(mesh, message));
          }
        });
    every(mesh, 2, this::hello);
    every(mesh, 5, this::tc);
  }

  Address address() {
    return radio.address();
  }

  private static void every(VirtualMesh mesh, int seconds, Runnable action) {
    mesh.scheduler()
        .timer(
            () -> {
              action.run();
              every(mesh, seconds, action);
            })
        .after(seconds * Nanos.SECOND);
  }

  private void hear(VirtualMesh mesh, Message message) {
    heard.add(message);
    if (message.type() == Message.LQ_HELLO) {
      ansn += neighbors.add(message.originator()) ? 1 : 0;
    } else if (message.ttl() > 1
        && relayed.add(List.of(message.originator(), message.sequence()))) {
      mesh.scheduler().timer(() -> send(message.relayed())).after(Nanos.MILLISECOND);
    }
  }

  private Quality perfect() {
    return new Quality(layout, layout.encode(255, false), layout.encode(255, false));
  }

  private void hello() {
    List<Hello.Entry> entries =
        neighbors.stream()
            .map(id -> new Hello.Entry(id, Hello.LinkState.SYMMETRIC, Hello.Role.RELAY, perfect()))
            .toList();
    send(
        new Message(
            Message.LQ_HELLO,
            20 * Nanos.SECOND,
            address(),
            1,
            0,
            sequence++,
            new Hello(2 * Nanos.SECOND, 3, entries).encode()));
  }

  private void tc() {
    Tc.split(ansn, neighbors.stream().map(id -> new Tc.Edge(id, perfect())).toList())
        .forEach(tc -> flood(Message.LQ_TC, tc.encode()));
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
    radio.transmit(new Datagram("wlan0", Address.BROADCAST, Ports.OLSR, payload));
  }

  List<Message> heard(Address originator, int type) {
    return heard.stream()
        .filter(message -> message.originator().equals(originator) && message.type() == type)
        .toList();
  }
}
