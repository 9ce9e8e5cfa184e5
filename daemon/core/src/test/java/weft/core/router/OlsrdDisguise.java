package weft.core.router;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import weft.core.net.Datagram;
import weft.core.time.Nanos;
import weft.core.virtual.VirtualInterface;
import weft.core.virtual.VirtualLink;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;
import weft.core.wire.Message;
import weft.core.wire.Packet;
import weft.core.wire.Ports;

/**
 * Makes routers in mode olsr pass for olsrd: they send none of Weft's own messages, and see those
 * of others as an unknown type, which they relay unread.
 */
final class OlsrdDisguise {
  private static final int UNKNOWN = 200;

  private final VirtualMesh mesh;
  private final Set<VirtualNode> disguised;
  private final Map<VirtualInterface, VirtualInterface> farEnds = new HashMap<>();

  OlsrdDisguise(VirtualMesh mesh, Set<VirtualNode> disguised) {
    this.mesh = mesh;
    this.disguised = disguised;
    mesh.onDatagram(this::carry);
  }

  /** Joins two interfaces that have no other link. */
  void link(VirtualInterface a, VirtualInterface b) {
    VirtualLink link = mesh.link(a, b);
    if (disguised.contains(a.node()) || disguised.contains(b.node())) {
      link.only(datagram -> false);
      farEnds.put(a, b);
      farEnds.put(b, a);
    }
  }

  private void carry(VirtualInterface from, Datagram datagram) {
    VirtualInterface to = farEnds.get(from);
    if (to == null || datagram.port() != Ports.OLSR) {
      return;
    }
    Packet packet = Packet.decode(datagram.payload());
    List<Message> messages = new ArrayList<>(packet.messages());
    messages.removeIf(
        message ->
            message.type() == Message.WEFT_HELLO
                || (message.type() == Message.WEFT_ADVERT && disguised.contains(from.node())));
    int advertType = disguised.contains(to.node()) ? UNKNOWN : Message.WEFT_ADVERT;
    messages.replaceAll(
        m ->
            m.type() == UNKNOWN || m.type() == Message.WEFT_ADVERT
                ? new Message(
                    advertType,
                    m.validityNanos(),
                    m.originator(),
                    m.ttl(),
                    m.hops(),
                    m.sequence(),
                    m.body())
                : m);
    Datagram changed =
        new Datagram(
            to.name(),
            datagram.peer(),
            Ports.OLSR,
            new Packet(packet.sequence(), messages).encode());
    mesh.scheduler().timer(() -> to.deliver(from.address(), changed)).after(Nanos.MILLISECOND);
  }
}
