package weft.racarp.upkeep;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.time.Nanos;
import weft.racarp.node.Link;
import weft.racarp.node.Links;
import weft.racarp.node.Node;
import weft.racarp.node.Outbox;
import weft.racarp.route.Advert;
import weft.racarp.route.Path;
import weft.racarp.route.Route;
import weft.racarp.route.RouteTable;
import weft.racarp.wire.Extension;

/**
 * Ends the hold on a lost route that lies inside a live one. No wait is long enough for that, as a
 * neighbour may miss every error or be restarting. So each neighbour must acknowledge a retraction,
 * a RREP-E with no lifetime, before the shorter route takes the packets.
 */
public final class Retractions {
  /** Both how long before a hold's end the first goes out, and the wait before the next. */
  private static final long PERIOD = Nanos.SECOND;

  private static final int MAX_ROUTES_A_PERIOD = 64;

  private final Node node;
  private final Links links;
  private final RouteTable table;
  private final Outbox outbox;
  private final Map<Prefix, Long> sentAt = new HashMap<>();

  public Retractions(Node node, Links links, RouteTable table, Outbox outbox) {
    this.node = node;
    this.links = links;
    this.table = table;
    this.outbox = outbox;
  }

  public void sendDue() {
    long now = node.now();
    sentAt.values().removeIf(at -> now - at >= PERIOD);
    for (Route route : table.all()) {
      if (sentAt.size() < MAX_ROUTES_A_PERIOD
          && route.lifetime().reliedOnUntil() - now <= PERIOD
          && table.awaitsRetraction(route)
          && sentAt.putIfAbsent(route.prefix(), now) == null) {
        send(route);
      }
    }
  }

  private void send(Route route) {
    Set<Address> retracted = route.retractedAt();
    Advert nothing = Advert.retraction(route.prefix(), route.sequence());
    for (Link link : links.allMeasured()) {
      if (!retracted.contains(link.neighbor())) {
        outbox.reply(
            link,
            nothing.reply(
                route.prefix().network(), link.neighbor(), List.of(new Extension.Subtype())),
            () -> {
              retracted.add(link.neighbor());
              node.host().forwardingChanged();
            });
      }
    }
  }

  public void receive(Prefix prefix, Link from) {
    Route route = table.get(prefix);
    if (route != null) {
      table.rest(
          route,
          Path.State.DOWN,
          path -> path.live() && path.link().neighbor().equals(from.neighbor()));
    }
  }
}
