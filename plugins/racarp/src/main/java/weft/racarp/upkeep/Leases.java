package weft.racarp.upkeep;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import weft.core.forwarding.NextHop;
import weft.core.net.Address;
import weft.core.time.Nanos;
import weft.racarp.node.Node;
import weft.racarp.node.Outbox;
import weft.racarp.route.Origins;
import weft.racarp.route.Path;
import weft.racarp.route.Route;
import weft.racarp.route.RouteTable;
import weft.racarp.route.Sequences;
import weft.racarp.wire.Extension;
import weft.racarp.wire.Extension.Lease;
import weft.racarp.wire.Message.ReplyAck;

/**
 * Tells next hops that a route is still in use. No packet passes along a backup, so it would
 * otherwise expire under the flow that it is there for.
 */
public final class Leases {
  private static final int MAX_ENTRIES = 64;

  private final Node node;
  private final RouteTable table;
  private final Origins origins;
  private final Outbox outbox;

  public Leases(Node node, RouteTable table, Origins origins, Outbox outbox) {
    this.node = node;
    this.table = table;
    this.origins = origins;
    this.outbox = outbox;
  }

  /** Sends the leases that are due, each to a neighbour once, on its best channel. */
  public void renew() {
    Map<NextHop, List<Extension>> due = new LinkedHashMap<>();
    for (Route route : table.all()) {
      if (route.live() && route.lifetime().takeLease()) {
        Lease lease =
            new Lease(
                route.prefix(),
                route.sequence(),
                route.lifetime().remaining(node.now()) / Nanos.MILLISECOND);
        Set<Address> told = new HashSet<>();
        for (Path path : route.paths()) {
          if (path.live() && !path.link().plain() && told.add(path.link().neighbor())) {
            due.computeIfAbsent(path.link().hop(), hop -> new ArrayList<>()).add(lease);
          }
        }
      }
    }
    for (Map.Entry<NextHop, List<Extension>> entry : due.entrySet()) {
      List<Extension> leases = entry.getValue();
      for (int from = 0; from < leases.size(); from += MAX_ENTRIES) {
        outbox.send(
            entry.getKey(),
            new ReplyAck(leases.subList(from, Math.min(leases.size(), from + MAX_ENTRIES))),
            1);
      }
    }
  }

  /** A lease on a route that this node has lost, or never knew, brings on a RERR. */
  public void receive(Lease lease) {
    Route route = table.get(lease.prefix());
    if (origins.owns(lease.prefix())) {
      origins.raise(lease.prefix(), lease.sequence());
    } else if (route != null
        && route.live()
        && !Sequences.newer(lease.sequence(), route.sequence())) {
      long nanos = Math.min(lease.millis() * Nanos.MILLISECOND, node.lifetimeNanos());
      // A smaller step than the source's, so that each of its leases is passed on at once.
      route.lifetime().use(node.now() + nanos, node.lifetimeNanos() / 8);
      table.bind(route);
    } else if (lease.prefix().routable()) {
      table.withdraw(lease.prefix(), lease.sequence() + 1);
    }
  }
}
