package weft.core.router;

import java.util.List;
import java.util.Optional;
import weft.core.flood.Flooding;
import weft.core.flood.Synchronizer;
import weft.core.link.Link;
import weft.core.link.MeshInterface;
import weft.core.link.Neighborhood;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.core.net.DrawnId;
import weft.core.net.Prefix;
import weft.core.node.Memory;
import weft.core.node.Node;
import weft.core.wire.AdvertPart;
import weft.core.wire.Hello;
import weft.core.wire.Layout;
import weft.core.wire.Malformed;
import weft.core.wire.Message;
import weft.core.wire.Packet;
import weft.core.wire.Ports;
import weft.core.wire.Probe;
import weft.core.wire.ProbeCodec;
import weft.core.wire.WeftHello;

/** Checks each datagram that arrives, decodes it, and hands it to the part that it is for. */
final class Reception {
  private final Node node;
  private final Memory memory;
  private final Neighborhood neighborhood;
  private final Flooding flooding;
  private final Synchronizer synchronizer;
  private final Census census;
  private final Routing routing;
  private final Runnable twinHeard;

  /** {@code twinHeard} runs when another node turns out to have this one's drawn ID. */
  Reception(
      Node node,
      Memory memory,
      Neighborhood neighborhood,
      Flooding flooding,
      Synchronizer synchronizer,
      Census census,
      Routing routing,
      Runnable twinHeard) {
    this.twinHeard = twinHeard;
    this.node = node;
    this.memory = memory;
    this.neighborhood = neighborhood;
    this.flooding = flooding;
    this.synchronizer = synchronizer;
    this.census = census;
    this.routing = routing;
  }

  void receive(Datagram datagram, long arrivalNanos) {
    MeshInterface local = neighborhood.named(datagram.interfaceName());
    Address source = datagram.peer();
    if (local == null || !speaks(local, datagram)) {
      return;
    }
    try {
      // A link-local address is unique only on its link, so this node may have it elsewhere.
      if (!source.v6() && neighborhood.isOwn(source)) {
        checkEcho(datagram);
      } else if (source.v6()
          || neighborhood.link(local.name(), source) != null
          || Prefix.host(source).routable()) {
        node.counters().count("packets.received");
        node.counters().add("bytes.received", datagram.payload().length());
        local.open(datagram).ifPresent(content -> dispatch(local, datagram, content, arrivalNanos));
      }
    } catch (Malformed bad) {
      malformed(local, source, bad);
    }
  }

  private boolean speaks(MeshInterface local, Datagram datagram) {
    return datagram.peer().v6()
        ? datagram.peer().linkLocal()
            && datagram.port() == Ports.PROBE
            && node.settings().linkLocal(local.settings())
            && !(local.device().hasIpv4() && ProbeCodec.isCopy(datagram.payload()))
        : local.device().hasIpv4();
  }

  private void dispatch(MeshInterface local, Datagram datagram, Bytes content, long arrivalNanos) {
    Address source = datagram.peer();
    if (datagram.port() == Ports.OLSR) {
      olsr(local, source, Packet.decode(content), true);
    } else if (datagram.port() == Ports.PROBE) {
      Link link = neighborhood.link(local.name(), source);
      Probe probe = ProbeCodec.decode(content).orElse(null);
      if (probe instanceof Probe.Multicast multicast && source.v6()) {
        olsr(local, source, multicast.packet(), true);
      } else if (probe instanceof Probe.Extensions extensions && !source.v6()) {
        olsr(local, source, extensions.packet(), false);
      } else if (link != null && probe != null && local.active()) {
        if (probe instanceof Probe.Stored stored) {
          stored.messages().forEach(this::checkOriginator);
        }
        link.receive(probe, arrivalNanos);
        synchronizer.receive(link, probe);
        if (probe instanceof Probe.Trace trace) {
          routing.updates().receive(link, trace);
        }
      }
    } else if (node.settings().mode().traits().ports().contains(datagram.port())) {
      Datagram opened =
          new Datagram(local.name(), source, datagram.port(), datagram.ttl(), content);
      routing.mode().ifPresent(mode -> mode.receive(opened));
    }
  }

  /** A node hears its own broadcasts; a hello from its address that is not its own is a twin's. */
  private void checkEcho(Datagram datagram) {
    if (datagram.port() != Ports.OLSR) {
      return;
    }
    List<Message> messages = Packet.decode(datagram.payload()).messages();
    for (Message message : messages) {
      if (message.type() == Message.LQ_HELLO
          && extension(messages, message).filter(hello -> hello.run() == node.run()).isEmpty()) {
        node.notices()
            .warn(
                "address-conflict",
                "a neighbour on "
                    + datagram.interfaceName()
                    + " uses this node's address "
                    + datagram.peer()
                    + "; give each node its own");
      }
    }
  }

  private void olsr(MeshInterface local, Address source, Packet packet, boolean numbered) {
    for (Message message : packet.messages()) {
      if (message.type() == Message.LQ_HELLO
          || (message.type() == Message.HELLO && !saysMore(local, source))) {
        hello(local, source, packet, message);
      }
    }
    Link link = neighborhood.link(local.name(), source);
    if (link == null) {
      return;
    }
    if (numbered) {
      link.heardPacket(packet.sequence());
    }
    if (!link.symmetric() || node.settings().onDemand()) {
      return;
    }
    for (Message message : packet.messages()) {
      try {
        if (flooded(message) && soundOriginator(source, message)) {
          checkOriginator(message);
          flooding.receive(link, message);
        }
      } catch (Malformed bad) {
        malformed(local, source, bad);
      }
    }
  }

  private void checkOriginator(Message message) {
    if (message.type() == Message.WEFT_ADVERT
        && message.originator().equals(node.id())
        && idIsDrawn()) {
      AdvertPart.decode(message.body())
          .filter(part -> part.run() != node.run() && memory.unused(part.version()))
          .ifPresent(part -> twinHeard.run());
    }
  }

  private boolean idIsDrawn() {
    return DrawnId.is(node.id()) && node.settings().routerId() == null;
  }

  /** Whether a neighbour's LQ_HELLO is in force. Weft's HELLO only repeats that one for others. */
  private boolean saysMore(MeshInterface local, Address source) {
    Link link = neighborhood.link(local.name(), source);
    if (link == null || !link.foreign()) {
      return link != null && link.helloState().heardUntil() > node.now();
    }
    boolean both = link.symmetric() && link.helloState().layout() != Layout.RFC3626;
    if (both) {
      node.notices()
          .warn(
              "plain-olsr",
              link + " sends hellos with and without link quality; give it one LinkQualityLevel");
    }
    return both;
  }

  private static boolean flooded(Message message) {
    int type = message.type();
    return message.ttl() > 0
        && type != Message.LQ_HELLO
        && type != Message.WEFT_HELLO
        && type != Message.HELLO;
  }

  private void hello(MeshInterface local, Address source, Packet packet, Message message) {
    Hello hello =
        message.type() == Message.HELLO
            ? Hello.decodeRfc(message.body())
            : Hello.decode(message.body());
    WeftHello extension = extension(packet.messages(), message).orElse(null);
    if (source.v6() && (extension == null || extension.run() == node.run())) {
      // Only Weft speaks over IPv6, and two of this node's interfaces may hear each other.
      return;
    }
    if (message.originator().equals(node.id()) && idIsDrawn()) {
      twinHeard.run();
    } else if (message.originator().equals(node.id())) {
      node.notices()
          .warn(
              "duplicate-router-id",
              source
                  + " on "
                  + local.name()
                  + " uses this node's router ID "
                  + node.id()
                  + "; give each node its own");
    } else if (message.hops() == 0 && soundOriginator(source, message)) {
      Link link = neighborhood.hello(local, source, packet.sequence(), message, hello, extension);
      if (link != null) {
        census.helloReceived(link);
        synchronizer.helloReceived(link);
      }
    }
  }

  /** olsrd may relay another node's extension on a wire, so it must match the hello. */
  private static Optional<WeftHello> extension(List<Message> messages, Message hello) {
    for (Message message : messages) {
      if (message.type() == Message.WEFT_HELLO && message.originator().equals(hello.originator())) {
        return WeftHello.decode(message.body());
      }
    }
    return Optional.empty();
  }

  private boolean soundOriginator(Address source, Message message) {
    boolean sound = Prefix.host(message.originator()).routable();
    if (!sound) {
      node.counters().count("messages.odd");
      node.notices()
          .warn(
              "odd-announcement",
              source
                  + " sent a message from the impossible address "
                  + message.originator()
                  + "; give that node a routable main address");
    }
    return sound;
  }

  private void malformed(MeshInterface local, Address source, Malformed bad) {
    node.counters().count("packets.malformed");
    node.notices()
        .warn(
            "malformed",
            source
                + " on "
                + local.name()
                + " sent a malformed packet ("
                + String.valueOf(bad.getMessage()).replaceAll("[0-9]+", "n")
                + "); check what runs there");
  }
}
