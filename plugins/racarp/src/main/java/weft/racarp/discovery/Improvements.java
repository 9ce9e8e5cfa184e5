package weft.racarp.discovery;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.time.Nanos;
import weft.racarp.node.Links;
import weft.racarp.node.Node;
import weft.racarp.node.RacarpSettings;
import weft.racarp.route.Route;
import weft.racarp.route.RouteTable;

/**
 * Single requests for a better route than one that works, sent only when there is a reason to
 * expect one. A route in use is otherwise never searched for again.
 */
public final class Improvements {
  private static final long DEGRADED_FOR = 3 * Nanos.SECOND;
  private static final long REPEAT = Nanos.MINUTE;
  private static final int MAX_REMEMBERED = 1024;
  private static final List<Prefix> PRIVATE =
      List.of(
          Prefix.parse("10.0.0.0/8"),
          Prefix.parse("172.16.0.0/12"),
          Prefix.parse("192.168.0.0/16"),
          Prefix.parse("100.64.0.0/10"));

  private final Node node;
  private final Links links;
  private final RouteTable table;
  private final Requests requests;
  private final Map<Address, Long> privateAskedAt = new HashMap<>();
  private Map<Route, Long> degradedDueAt = new HashMap<>();

  public Improvements(Node node, Links links, RouteTable table, Requests requests) {
    this.node = node;
    this.links = links;
    this.table = table;
    this.requests = requests;
  }

  /** A ring that found only a slow path may have cut off a longer and faster one. */
  void found(Route route, Address destination, int ttl) {
    RacarpSettings.Rings rings = node.settings().rings();
    if (ttl > 0 && ttl < rings.diameter() && !node.crowded() && slow(route, ttl)) {
      Runnable widen =
          () -> {
            if (slow(route, ttl)) {
              requests.sendSpare(destination, route.prefix().length(), false);
            }
          };
      node.host().scheduler().timer(widen).after(node.ringNanos(ttl));
    }
  }

  private boolean slow(Route route, int ttl) {
    return route.live() && route.best().cost() > 3L * (ttl + 1) * links.lowestCost() / 2;
  }

  /** A private address is more likely in a network that a node announces than behind a gateway. */
  public void sentToGateway(Address address) {
    long now = node.now();
    for (Prefix range : PRIVATE) {
      if (range.contains(address)
          && !privateAskedAt.containsKey(address)
          && privateAskedAt.size() < MAX_REMEMBERED
          && requests.sendSpare(address, 1, false)) {
        privateAskedAt.put(address, now);
      }
    }
  }

  /**
   * A plain neighbour may go on sending over a link that is gone. A plain node in this one's place
   * would flood a request now, which turns every route to it onto a way that works. This node may
   * have a backup and need none, so it asks for the lost neighbour.
   */
  public void plainNeighborLost(Address neighbor) {
    if (table.all().stream().anyMatch(route -> route.lifetime().inUse(node.now()))) {
      requests.sendSpare(neighbor, 32, false);
    }
  }

  /** Searches again for routes in use whose link has stayed much worse than it was. */
  public void review() {
    long now = node.now();
    privateAskedAt.values().removeIf(at -> now - at > REPEAT);
    // Floods degrade the links of a slow channel, which must not bring on more floods.
    long patience = node.stretched(DEGRADED_FOR);
    boolean byDelay = node.settings().metric() == RacarpSettings.Metric.EPD;
    Map<Route, Long> degraded = new HashMap<>();
    for (Route route : table.all()) {
      if (byDelay && route.live() && route.lifetime().inUse(now) && route.best().degraded()) {
        long dueAt = degradedDueAt.getOrDefault(route, now + patience);
        boolean asked =
            dueAt <= now
                && requests.sendSpare(route.prefix().network(), route.prefix().length(), true);
        degraded.put(route, asked ? now + patience : dueAt);
      }
    }
    degradedDueAt = degraded;
  }
}
