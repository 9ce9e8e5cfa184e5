package weft.racarp.upkeep;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import weft.core.forwarding.NextHop;
import weft.core.net.Prefix;
import weft.core.time.Nanos;
import weft.racarp.node.Link;
import weft.racarp.node.Links;
import weft.racarp.node.Node;
import weft.racarp.node.Outbox;
import weft.racarp.route.Advert;
import weft.racarp.route.Origins;
import weft.racarp.route.Path;
import weft.racarp.route.Route;
import weft.racarp.route.RouteTable;
import weft.racarp.route.Sequences;
import weft.racarp.wire.Extension;
import weft.racarp.wire.Message.RouteRequest;

/**
 * Brings resting paths back without a flood. A RREQ-E goes to the neighbour that the path led to,
 * and on along the paths that it remembers, until a node can offer the sequence number wanted. The
 * RREP-E returns hop by hop, and is judged like any advert, so an old path cannot come back a loop.
 */
public final class Revival {
  private static final long ASKER_MEMORY = 20 * Nanos.SECOND;
  private static final int MAX_ASKED_ROUTES = 4096;
  private static final List<Extension> SUBTYPE = List.of(new Extension.Subtype());

  private record Asker(int sequence, long at) {}

  private final Node node;
  private final Links links;
  private final RouteTable table;
  private final Origins origins;
  private final Outbox outbox;
  private final Map<Prefix, Map<NextHop, Asker>> askers = new HashMap<>();

  public Revival(Node node, Links links, RouteTable table, Origins origins, Outbox outbox) {
    this.node = node;
    this.links = links;
    this.table = table;
    this.origins = origins;
    this.outbox = outbox;
  }

  /** Asks for the resting paths of the routes that someone needs. */
  public void askDue() {
    long now = node.now();
    for (Map<NextHop, Asker> waiting : askers.values()) {
      waiting.values().removeIf(asker -> now - asker.at() > ASKER_MEMORY);
    }
    askers.values().removeIf(Map::isEmpty);
    for (Route route : table.all()) {
      if (route.lifetime().inUse(now) || askers.containsKey(route.prefix())) {
        for (Path path : route.paths()) {
          // For others this node asks once, when a link returns. It is theirs to repeat.
          if (path.askDue(now) && (route.lifetime().inUse(now) || !path.wasAsked())) {
            path.asked(now);
            ask(path.link(), route);
          }
        }
      }
    }
  }

  /** Asks a neighbour for a path under the route's present sequence number. */
  public void ask(Link link, Route route) {
    send(link, route.prefix(), route.sequence(), node.settings().rings().diameter());
  }

  private void send(Link link, Prefix prefix, int sequence, int ttl) {
    if (!link.plain()) {
      List<Extension> extensions =
          List.of(new Extension.Subtype(), new Extension.Wanted(false, prefix.length()));
      outbox.send(
          link.hop(),
          new RouteRequest(0, 0, 0, prefix.network(), sequence, node.self(), 0, extensions),
          ttl);
    }
  }

  /** A RREQ-E for one prefix. */
  public void receive(RouteRequest request, int prefixLength, Link from, int ttl) {
    Prefix prefix = new Prefix(request.destination(), prefixLength);
    int wanted = request.destinationSequence();
    Route route = table.get(prefix);
    if (origins.owns(prefix)) {
      origins.raise(prefix, wanted);
      offer(from, origins.advertise(prefix, false));
    } else if (route != null && table.canOffer(route, wanted)) {
      // Being asked is no use of the route, or two nodes could keep it alive by asking in turn.
      offer(from, table.offer(route, false));
    } else if (route != null && ttl > 1 && askers.size() < MAX_ASKED_ROUTES) {
      askers
          .computeIfAbsent(prefix, absent -> new LinkedHashMap<>())
          .put(from.hop(), new Asker(wanted, node.now()));
      passOn(route, Sequences.newest(wanted, route.sequence()), from, ttl - 1);
    }
  }

  private void passOn(Route route, int wanted, Link from, int ttl) {
    for (Path path : route.live() ? List.of(route.best()) : route.paths()) {
      if (path.askable(node.now())
          && path.state() != Path.State.DISABLED
          && !path.link().neighbor().equals(from.neighbor())) {
        path.asked(node.now());
        send(path.link(), route.prefix(), wanted, ttl);
      }
    }
  }

  /** Answers those who wait for a route that has just gained a path. */
  public void learned(Route route) {
    Map<NextHop, Asker> waiting = askers.get(route.prefix());
    if (waiting == null) {
      return;
    }
    for (Map.Entry<NextHop, Asker> entry : new ArrayList<>(waiting.entrySet())) {
      Link link = links.measured(entry.getKey());
      if (link != null && table.canOffer(route, entry.getValue().sequence())) {
        waiting.remove(entry.getKey());
        offer(link, table.offer(route, false));
      }
    }
  }

  private void offer(Link to, Advert advert) {
    outbox.reply(to, advert.reply(advert.prefix().network(), to.neighbor(), SUBTYPE));
  }
}
