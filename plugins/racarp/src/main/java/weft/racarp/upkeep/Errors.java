package weft.racarp.upkeep;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.time.Nanos;
import weft.core.time.Throttle;
import weft.racarp.node.Link;
import weft.racarp.node.Links;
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

  private final Links links;
  private final RouteTable table;
  private final Outbox outbox;
  private final Throttle throttle;

  /** What the next errors name, each with the route that it stands for, if there is one. */
  private final Map<Prefix, Optional<Route>> untold = new LinkedHashMap<>();

  public Errors(Node node, Links links, RouteTable table, Outbox outbox) {
    this.links = links;
    this.table = table;
    this.outbox = outbox;
    this.throttle =
        new Throttle(node.host().scheduler(), RATE, () -> Nanos.SECOND / RATE, this::send);
  }

  public void report(Route route) {
    untold.put(route.prefix(), Optional.of(route));
    for (Address name : links.plainNames().take(route.prefix())) {
      untold.putIfAbsent(Prefix.host(name), Optional.of(route));
    }
    throttle.request();
  }

  /**
   * Section 6.11, case (ii): a neighbour has sent a packet that has no route. A Weft node's next
   * lease would bring it the news, but a plain node sends none, and knows only the address.
   */
  public void undeliverable(Address destination, @Nullable Route lost) {
    if (lost != null) {
      table.bind(lost);
      report(lost);
    }
    if (links.plainNeighbors().any() && untold.size() < MAX_ENTRIES) {
      untold.putIfAbsent(Prefix.host(destination), Optional.ofNullable(lost));
      throttle.request();
    }
  }

  /** Plain neighbours do not understand the router's goodbye, so they get one second's errors. */
  public void leave(Map<Prefix, Integer> own) {
    if (!links.plainNeighbors().any()) {
      return;
    }
    Map<Prefix, Integer> all = new LinkedHashMap<>(own);
    for (Route route : table.all()) {
      if (route.live()) {
        all.put(route.prefix(), route.sequence() + 1);
      }
    }
    for (Map.Entry<Prefix, Integer> entry : new LinkedHashMap<>(all).entrySet()) {
      for (Address name : links.plainNames().take(entry.getKey())) {
        all.putIfAbsent(Prefix.host(name), entry.getValue());
      }
    }
    List<Map.Entry<Prefix, Integer>> entries = List.copyOf(all.entrySet());
    for (int from = 0; from < Math.min(entries.size(), RATE * MAX_ENTRIES); from += MAX_ENTRIES) {
      broadcast(entries.subList(from, Math.min(entries.size(), from + MAX_ENTRIES)));
    }
  }

  private void send() {
    List<Map.Entry<Prefix, Integer>> entries = new ArrayList<>();
    for (Iterator<Map.Entry<Prefix, Optional<Route>>> each = untold.entrySet().iterator();
        each.hasNext() && entries.size() < MAX_ENTRIES; ) {
      Map.Entry<Prefix, Optional<Route>> entry = each.next();
      if (entry.getValue().filter(Route::live).isEmpty()) {
        entries.add(Map.entry(entry.getKey(), entry.getValue().map(Route::sequence).orElse(0)));
      }
      each.remove();
    }
    if (!entries.isEmpty()) {
      broadcast(entries);
    }
    if (!untold.isEmpty()) {
      throttle.request();
    }
  }

  private void broadcast(List<Map.Entry<Prefix, Integer>> entries) {
    List<Unreachable> destinations = new ArrayList<>();
    List<Integer> lengths = new ArrayList<>();
    for (Map.Entry<Prefix, Integer> entry : entries) {
      destinations.add(new Unreachable(entry.getKey().network(), entry.getValue()));
      lengths.add(entry.getKey().length());
    }
    outbox.broadcast(new RouteError(0, destinations, List.of(new Extension.Lengths(lengths))), 1);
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
