package weft.core.router;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import weft.core.net.Address;
import weft.core.net.LinkMetrics;
import weft.core.net.Prefix;
import weft.core.time.Nanos;
import weft.core.time.Scheduler;
import weft.core.time.Timer;
import weft.core.wire.Hna;
import weft.core.wire.Message;
import weft.core.wire.Mid;
import weft.core.wire.Tc;

/**
 * The topology, networks and routes of a {@link FakeOlsrd}, with the habits of olsrd that a
 * neighbour has to reckon with:
 *
 * <ul>
 *   <li>A new edge is unusable until a second TC lists it.
 *   <li>Every copy of an HNA is read, echoes included; only TCs are checked for age.
 *   <li>An empty TC erases its originator's edges, aliases and networks.
 *   <li>A change within a second of the last route computation waits for the next change, and every
 *       TC counts as one.
 * </ul>
 */
final class OlsrdTables {
  private static final long BROKEN = Long.MAX_VALUE;

  private record Topology(int sequence, Map<Address, Long> costs, long until) {}

  private record Network(Address gateway, Prefix prefix) {}

  private record Path(Address to, long cost, Address firstHop) {}

  private final Scheduler scheduler;
  private final Address self;
  private final Supplier<Set<Address>> neighbors;
  private final boolean rfc;
  private final Timer poll;
  private final Map<Address, Topology> topology = new HashMap<>();
  private final Map<Network, Timer> networks = new HashMap<>();
  private final Map<Address, Address> mainAddresses = new HashMap<>();
  private Map<Prefix, Path> routes = Map.of();
  private long computedAt = Nanos.LONG_AGO;

  /** Off in large meshes whose routes nobody looks at. */
  boolean routing = true;

  OlsrdTables(Scheduler scheduler, Address self, Supplier<Set<Address>> neighbors, boolean rfc) {
    this.scheduler = scheduler;
    this.self = self;
    this.neighbors = neighbors;
    this.rfc = rfc;
    this.poll = scheduler.timer(this::compute);
  }

  /** Tells whether the message may be relayed. */
  boolean take(Message message) {
    Address from = message.originator();
    if (message.type() == (rfc ? Message.TC : Message.LQ_TC)) {
      return take(message, rfc ? Tc.decodeRfc(message.body()) : Tc.decode(message.body()));
    } else if (message.type() == Message.MID) {
      Mid.decode(message.body()).aliases().forEach(alias -> learnAlias(alias, from));
    } else if (message.type() == Message.HNA) {
      for (Prefix prefix : Hna.decode(message.body()).networks()) {
        networks
            .computeIfAbsent(new Network(from, prefix), this::expiry)
            .after(message.validityNanos());
      }
    }
    return true;
  }

  private Timer expiry(Network network) {
    changed();
    return scheduler.timer(
        () -> {
          networks.remove(network);
          changed();
        });
  }

  private boolean take(Message message, Tc tc) {
    Address from = message.originator();
    Topology old = topology.get(from);
    if (old != null && ((old.sequence() - message.sequence()) & 0xFFFF) < 1024) {
      return false;
    }
    Map<Address, Long> costs = new TreeMap<>();
    for (Tc.Edge edge : tc.edges()) {
      boolean known = rfc || (old != null && old.costs().containsKey(edge.neighbor()));
      costs.put(edge.neighbor(), known ? edge.quality().cost() : BROKEN);
    }
    topology.put(
        from, new Topology(message.sequence(), costs, scheduler.now() + message.validityNanos()));
    if (tc.isGoodbye() && !rfc) {
      topology.remove(from);
      mainAddresses.values().removeIf(from::equals);
      networks.entrySet().stream()
          .filter(entry -> entry.getKey().gateway().equals(from))
          .forEach(entry -> entry.getValue().cancel());
      networks.keySet().removeIf(network -> network.gateway().equals(from));
    }
    changed();
    return true;
  }

  void learnAlias(Address alias, Address main) {
    mainAddresses.put(alias, main);
  }

  Address mainAddress(Address address) {
    return mainAddresses.getOrDefault(address, address);
  }

  void changed() {
    poll.within(0);
  }

  /** The main address of the neighbour that packets for exactly this prefix go to. */
  Optional<Address> nextHop(Prefix prefix) {
    return Optional.ofNullable(routes.get(prefix)).map(Path::firstHop);
  }

  private void compute() {
    if (!routing || scheduler.now() - computedAt < Nanos.SECOND) {
      return;
    }
    computedAt = scheduler.now();
    topology.values().removeIf(entry -> entry.until() <= computedAt);
    Comparator<Path> order = Comparator.comparingLong(Path::cost).thenComparing(Path::to);
    PriorityQueue<Path> candidates = new PriorityQueue<>(order);
    neighbors.get().stream()
        .filter(neighbor -> confirms(neighbor, self))
        .forEach(neighbor -> candidates.add(new Path(neighbor, LinkMetrics.ETX_ONE, neighbor)));
    Map<Prefix, Path> found = new HashMap<>();
    while (!candidates.isEmpty()) {
      Path path = candidates.remove();
      if (!path.to().equals(self) && found.putIfAbsent(Prefix.host(path.to()), path) == null) {
        extend(path, candidates);
      }
    }
    for (Network network : networks.keySet()) {
      Path path = found.get(Prefix.host(network.gateway()));
      if (path != null) {
        found.merge(network.prefix(), path, (a, b) -> order.compare(a, b) <= 0 ? a : b);
      }
    }
    routes = found;
  }

  private void extend(Path path, Collection<Path> candidates) {
    costs(path.to())
        .forEach(
            (next, cost) -> {
              if (cost != BROKEN && confirms(next, path.to())) {
                candidates.add(new Path(next, path.cost() + cost, path.firstHop()));
              }
            });
  }

  private boolean confirms(Address node, Address neighbor) {
    return rfc || costs(node).containsKey(neighbor);
  }

  private Map<Address, Long> costs(Address node) {
    Topology entry = topology.get(node);
    return entry == null ? Map.of() : entry.costs();
  }
}
