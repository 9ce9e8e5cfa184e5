package weft.racarp.upkeep;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import weft.core.net.Prefix;
import weft.core.time.Nanos;
import weft.core.time.Throttle;
import weft.racarp.node.Link;
import weft.racarp.node.Node;
import weft.racarp.node.Outbox;
import weft.racarp.route.Path;
import weft.racarp.route.Route;
import weft.racarp.route.RouteTable;
import weft.racarp.route.Sequences;
import weft.racarp.wire.Extension;
import weft.racarp.wire.Message.RouteError;
import weft.racarp.wire.Message.Unreachable;

/** N-RERR: tells the neighbours of lost routes, and drops the paths that they have lost. */
public final class Errors {
  private static final int MAX_ENTRIES = 100;

  /** RERR_RATELIMIT of RFC 3561, a second. Errors that must wait are merged, not dropped. */
  private static final int RATE = 10;

  private final RouteTable table;
  private final Outbox outbox;
  private final Set<Route> untold = new LinkedHashSet<>();
  private final Throttle throttle;

  public Errors(Node node, RouteTable table, Outbox outbox) {
    this.table = table;
    this.outbox = outbox;
    this.throttle =
        new Throttle(node.host().scheduler(), RATE, () -> Nanos.SECOND / RATE, this::send);
  }

  public void report(Route route) {
    untold.add(route);
    throttle.request();
  }

  private void send() {
    List<Unreachable> entries = new ArrayList<>();
    List<Integer> lengths = new ArrayList<>();
    for (Iterator<Route> each = untold.iterator();
        each.hasNext() && entries.size() < MAX_ENTRIES; ) {
      Route route = each.next();
      each.remove();
      if (!route.live()) {
        entries.add(new Unreachable(route.prefix().network(), route.sequence()));
        lengths.add(route.prefix().length());
      }
    }
    if (!entries.isEmpty()) {
      outbox.broadcast(new RouteError(0, entries, List.of(new Extension.Lengths(lengths))), 1);
    }
    if (!untold.isEmpty()) {
      throttle.request();
    }
  }

  public void receive(RouteError error, Link from) {
    if ((error.flags() & RouteError.NO_DELETE) != 0) {
      return;
    }
    Extension.Lengths lengths = error.find(Extension.Lengths.class);
    for (int i = 0; i < error.destinations().size(); i++) {
      Unreachable entry = error.destinations().get(i);
      Route route =
          lengths == null
              ? table.lookup(entry.destination())
              : table.get(new Prefix(entry.destination(), lengths.values().get(i)));
      // A late error must not end a newer path. Some plain nodes do not increment the number.
      if (route != null
          && (lengths == null || Sequences.newer(entry.sequence(), route.sequence()))) {
        table.rest(
            route,
            Path.State.DOWN,
            path -> path.live() && path.link().neighbor().equals(from.neighbor()));
      }
    }
  }
}
