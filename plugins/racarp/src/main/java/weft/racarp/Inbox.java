package weft.racarp;

import org.jspecify.annotations.Nullable;
import weft.core.forwarding.NextHop;
import weft.core.mode.LocalRadio;
import weft.core.net.Datagram;
import weft.core.net.Prefix;
import weft.core.time.Nanos;
import weft.core.wire.Malformed;
import weft.racarp.discovery.Floods;
import weft.racarp.discovery.Searches;
import weft.racarp.node.Link;
import weft.racarp.node.Links;
import weft.racarp.node.Node;
import weft.racarp.node.Outbox;
import weft.racarp.node.PlainNeighbors;
import weft.racarp.route.Advert;
import weft.racarp.route.Route;
import weft.racarp.route.RouteTable;
import weft.racarp.upkeep.Errors;
import weft.racarp.upkeep.Leases;
import weft.racarp.upkeep.PrimaryUsers;
import weft.racarp.upkeep.Retractions;
import weft.racarp.upkeep.Revival;
import weft.racarp.wire.Codec;
import weft.racarp.wire.Extension;
import weft.racarp.wire.Message;
import weft.racarp.wire.Message.RouteError;
import weft.racarp.wire.Message.RouteReply;
import weft.racarp.wire.Message.RouteRequest;

/**
 * Decodes a datagram, decides whether to believe its sender, and hands it to the part it is for.
 */
record Inbox(
    Node node,
    Links links,
    RouteTable table,
    Outbox outbox,
    Floods floods,
    Searches searches,
    Errors errors,
    Leases leases,
    Revival revival,
    Retractions retractions,
    PrimaryUsers primaryUsers) {

  void receive(Datagram datagram) {
    for (LocalRadio radio : links.radios()) {
      if (radio.address().equals(datagram.peer())) {
        return;
      }
    }
    Message message;
    try {
      message = Codec.decode(datagram.payload());
    } catch (Malformed malformed) {
      node.count("packets.malformed");
      return;
    }
    NextHop hop = new NextHop(datagram.interfaceName(), datagram.peer());
    Extension.Band band = message.isSubtype() ? message.find(Extension.Band.class) : null;
    if (band != null) {
      aboutRadio(message, band, hop);
      return;
    }
    Link link = link(message, hop);
    if (link == null) {
      node.count(
          links.barred(hop.interfaceName()) ? "racarp.ignored.barred" : "racarp.ignored.no-link");
    } else if (message instanceof RouteRequest request) {
      request(request, link, datagram.ttl());
    } else if (message instanceof RouteReply reply) {
      reply(reply, link);
    } else if (message instanceof RouteError error) {
      errors.receive(error, link);
    } else {
      acknowledgement(message);
    }
  }

  /**
   * A Weft node is heard only over a link that works both ways, and a plain one until it fails a
   * probe.
   */
  private @Nullable Link link(Message message, NextHop hop) {
    Link measured = links.measured(hop);
    if (measured != null || !fromPlainNode(message) || !Prefix.host(hop.gateway()).routable()) {
      return measured;
    }
    PlainNeighbors neighbors = links.plainNeighbors();
    neighbors.heard(hop);
    if (message instanceof RouteReply reply && reply.isHello()) {
      neighbors.hello(hop, reply.lifetimeMillis() * Nanos.MILLISECOND);
    } else if (message instanceof RouteReply) {
      neighbors.answered(hop);
    }
    return links.plain(hop);
  }

  private static boolean fromPlainNode(Message message) {
    if (message instanceof RouteRequest request) {
      return !message.isSubtype() && Advert.metric(message, request.hopCount()) == null;
    }
    if (message instanceof RouteReply reply) {
      return !message.isSubtype() && Advert.metric(message, reply.hopCount()) == null;
    }
    return message.extensions().isEmpty();
  }

  private void aboutRadio(Message message, Extension.Band band, NextHop hop) {
    Link link = links.measured(hop);
    if (message instanceof RouteError) {
      primaryUsers.disabled(band);
    } else if (message instanceof RouteRequest && links.usable(hop.interfaceName())) {
      primaryUsers.enabled(band, hop);
    } else if (message instanceof RouteReply && link != null) {
      primaryUsers.confirmed(link);
    }
  }

  private void request(RouteRequest request, Link link, int ttl) {
    Extension.Wanted wanted = request.find(Extension.Wanted.class);
    if (!request.isSubtype()) {
      learned(floods.receive(request, link, ttl));
    } else if (wanted != null) {
      revival.receive(request, wanted.prefixLength(), link, ttl);
    }
  }

  private void reply(RouteReply reply, Link link) {
    if (!outbox.acknowledge(link.hop(), reply)) {
      return;
    }
    if (reply.isSubtype() && reply.lifetimeMillis() == 0) {
      retractions.receive(Advert.of(reply, link).prefix(), link);
    } else if (reply.isSubtype()) {
      Advert advert = Advert.of(reply, link);
      Route.Verdict verdict = table.learn(advert, link);
      Route route = table.get(advert.prefix());
      if (route != null && verdict == Route.Verdict.ACCEPTED) {
        route.lifetime().leaseAgain(node.now());
      }
      learned(route);
    } else if (link.plain() || !reply.isHello()) {
      learned(floods.receive(reply, link));
    }
  }

  private void acknowledgement(Message message) {
    for (Extension extension : message.extensions()) {
      if (extension instanceof Extension.Token token) {
        outbox.acknowledged(token);
      } else if (extension instanceof Extension.Lease lease) {
        leases.receive(lease);
      }
    }
  }

  private void learned(@Nullable Route route) {
    if (route != null && route.live()) {
      searches.found(route);
      revival.learned(route);
    }
  }
}
