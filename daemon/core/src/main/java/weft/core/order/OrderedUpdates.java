package weft.core.order;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import weft.core.flood.SeenSet;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.NextHop;
import weft.core.link.Link;
import weft.core.link.Neighborhood;
import weft.core.net.Address;
import weft.core.net.LinkType;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.core.node.Node;
import weft.core.order.Lookup.Way;
import weft.core.order.Transition.Entry;
import weft.core.time.Allowance;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.core.topology.Database;
import weft.core.wire.Advert;
import weft.core.wire.Batches;
import weft.core.wire.Probe;
import weft.core.wire.ProbeCodec;

/**
 * Holds a route back until its new next hop cannot send packets back to this node.
 *
 * <p>The node sends a trace to the new next hop. Every node passes it on along both its installed
 * route and the one that it is waiting to install. If the trace has not come back by the end of the
 * round, the route is installed. Otherwise the node tries again in the next round.
 *
 * <p>No loop can form. Of the nodes on one, take the last to have sent its trace: by then every
 * other had its hop of the loop installed or waiting, so that trace would have come back. Nor can
 * all wait, once they agree on the topology: the waiting node nearest to the destination has only
 * final routes ahead of it. So the order is that of RFC 6976, but it is found by asking, which
 * needs no knowledge of the mode and holds for changes that overlap.
 */
public final class OrderedUpdates {
  /** A round for each hop that a packet can make. After that the nodes do not agree. */
  private static final int MAX_ROUNDS = 64;

  /** The longest that a stop waits for the neighbours to move their routes. */
  private static final long MAX_DRAIN = 5 * Nanos.SECOND;

  /**
   * A trace takes the air of about 2,500 bits, and eight nodes together may use 5% of a channel, as
   * their probes may.
   */
  private static final long BITS_PER_TRACE = 2500 * 8 * 20;

  /** Several rounds of a change that moves a route at each of a hundred nodes. */
  private static final int BURST = 500;

  private final Allowance budget = new Allowance(BURST);
  private final Node node;
  private final Neighborhood neighborhood;
  private final Database database;
  private final Consumer<ForwardingState> install;
  private final Timer timer;
  private final Timer drain;
  private final SeenSet seen = new SeenSet();
  private Map<Entry, Wait> waiting = Map.of();
  private Routes installed = Routes.NONE;
  private Routes wanted = Routes.NONE;
  private @Nullable Runnable drained;
  private long drainedBy;
  private int number;

  /** An entry's present round, of {@code rounds} so far, and the numbers of its traces. */
  private record Wait(
      Set<NextHop> to, int rounds, long until, Set<Integer> traces, boolean cameBack) {}

  /** {@code install} is given each state in turn, which may equal the last. */
  public OrderedUpdates(
      Node node, Neighborhood neighborhood, Database database, Consumer<ForwardingState> install) {
    this.node = node;
    this.neighborhood = neighborhood;
    this.database = database;
    this.install = install;
    this.timer = node.scheduler().timer(() -> want(wanted, false));
    this.drain = node.scheduler().timer(this::endDrain);
    this.number = node.run();
  }

  /** A node that moves its routes at once would loop with one that holds them, so all must hold. */
  public boolean enabled() {
    return !node.settings().onDemand() && database.allUpToDate();
  }

  /** Installs the routes that are safe now, and the rest in time; or else all at once. */
  public void want(Routes routes, boolean atOnce) {
    if (drained != null) {
      return;
    }
    Transition transition = new Transition(installed, routes);
    Map<Entry, Transition.Move> moves = atOnce || !enabled() ? Map.of() : transition.moves();
    Map<Entry, Wait> next = new HashMap<>();
    Map<Entry, Transition.Move> toTrace = new LinkedHashMap<>();
    long now = node.now();
    moves.forEach(
        (entry, move) -> {
          Wait wait = waiting.get(entry);
          int rounds = wait == null ? 0 : wait.rounds();
          boolean traced = wait != null && wait.to().containsAll(move.to());
          if (!worthHolding(entry, move)) {
            return;
          }
          if (wait != null && traced && wait.until() > now) {
            next.put(
                entry, new Wait(move.to(), rounds, wait.until(), wait.traces(), wait.cameBack()));
          } else if ((wait == null || !traced || wait.cameBack()) && rounds < MAX_ROUNDS) {
            next.put(
                entry, new Wait(move.to(), rounds + 1, now + roundNanos(), new HashSet<>(), false));
            toTrace.put(entry, move);
            node.counters().add("routes.held", wait == null ? 1 : 0);
          }
        });
    waiting = next;
    wanted = routes;
    installed = transition.holding(next.keySet());
    timer.at(next.values().stream().mapToLong(wait -> wait.until()).min().orElse(Nanos.NEVER));
    install.accept(installed.state());
    if (!toTrace.isEmpty()) {
      startRound(toTrace);
    }
  }

  /** A neighbour that takes longer than this to pass a packet on counts as lost. */
  private long roundNanos() {
    return node.unhurried(node.settings().healing().timeoutNanos());
  }

  private boolean worthHolding(Entry entry, Transition.Move move) {
    return move.from().stream().allMatch(hop -> link(hop) != null)
        && !move.to().stream().allMatch(hop -> endsAt(link(hop), entry.scope()));
  }

  private static boolean endsAt(@Nullable Link link, Scope scope) {
    return link == null || scope.destination().equals(Prefix.host(link.neighbor()));
  }

  /**
   * A second trace goes to the old next hop. It comes straight back if the old route loops already,
   * and it tells a neighbour that is leaving that it is still needed.
   */
  private void startRound(Map<Entry, Transition.Move> moves) {
    Lookup lookup = new Lookup(new Transition(installed, wanted));
    for (boolean planned : List.of(true, false)) {
      Map<Way, List<Entry>> traces = new LinkedHashMap<>();
      moves.forEach(
          (entry, move) ->
              lookup
                  .leaving(entry, planned ? move.to() : move.from())
                  .forEach(way -> add(way, entry, traces)));
      traces.forEach(
          (way, entries) -> {
            number = (number + 1) & 0xFFFF;
            entries.forEach(
                entry -> Objects.requireNonNull(waiting.get(entry)).traces().add(number));
            send(node.id(), number, planned, way, entries.stream().map(Entry::scope).toList());
          });
    }
  }

  /** A trace has come from a neighbour. */
  public void receive(Link from, Probe.Trace trace) {
    if (!from.symmetric() || node.settings().onDemand()) {
      return;
    }
    if (drained != null && !trace.planned()) {
      drain.at(Math.min(drainedBy, node.now() + 2 * roundNanos()));
    }
    boolean own = trace.origin().equals(node.id());
    String ingress = from.local().name();
    Lookup lookup = new Lookup(new Transition(installed, trace.planned() ? wanted : installed));
    long key =
        SeenSet.key(
            trace.origin().low(),
            trace.number(),
            trace.planned() ? 1 : 0,
            trace.dscp(),
            trace.flow().hashCode(),
            ingress.hashCode());
    Map<Way, List<Scope>> traces = new LinkedHashMap<>();
    for (Scope scope : trace.destinations()) {
      if (seen.add(SeenSet.key(key, scope.hashCode()), node.now())) {
        Consumer<Entry> met = own ? entry -> cameBack(entry, trace) : entry -> {};
        lookup
            .onward(scope, trace.flow(), ingress, trace.dscp(), met)
            .forEach(way -> add(way, scope, traces));
      }
    }
    traces.forEach(
        (way, scopes) -> {
          Link next = link(way.hop());
          if (trace.planned() || (next != null && next.neighbor().equals(trace.origin()))) {
            send(trace.origin(), trace.number(), trace.planned(), way, scopes);
          }
        });
  }

  /** A trace that meets another entry than its own shows no loop of that one. */
  private void cameBack(Entry entry, Probe.Trace trace) {
    Wait wait = waiting.get(entry);
    if (wait == null || !wait.traces().contains(trace.number())) {
      return;
    }
    if (trace.planned()) {
      waiting.put(entry, new Wait(wait.to(), wait.rounds(), wait.until(), wait.traces(), true));
    } else {
      waiting.put(entry, new Wait(wait.to(), MAX_ROUNDS, node.now(), Set.of(), false));
      timer.within(0);
    }
  }

  private static <T> void add(Way way, T item, Map<Way, List<T>> traces) {
    traces.computeIfAbsent(way, absent -> new ArrayList<>()).add(item);
  }

  private void send(Address origin, int traceNumber, boolean planned, Way way, List<Scope> scopes) {
    Link link = link(way.hop());
    if (link != null) {
      List<Scope> beyond =
          scopes.stream().distinct().filter(scope -> !endsAt(link, scope)).toList();
      for (List<Scope> some :
          Batches.of(beyond, scope -> 1, ProbeCodec.maxTraced(way.flow().to().v6()))) {
        if (withinBudget(link)) {
          node.counters().count("traces.sent");
          link.send(new Probe.Trace(origin, traceNumber, planned, way.dscp(), way.flow(), some));
        } else {
          node.counters().count("traces.dropped");
        }
      }
    }
  }

  /**
   * Traces fan out along every next hop that a route may take, and could fill a slow channel. That
   * loses links, which is worse than the short loops that traces prevent.
   */
  private boolean withinBudget(Link link) {
    Advert.Link told = link.advertised();
    long rate = told == null ? 0 : told.metrics().rateBps();
    return rate == 0
        || link.local().type() != LinkType.WIRELESS
        || budget.take(node.now(), BITS_PER_TRACE * Nanos.SECOND / rate);
  }

  /** The working link behind a next hop of either family. */
  private @Nullable Link link(NextHop hop) {
    Link link = neighborhood.link(hop.interfaceName(), hop.gateway());
    if (link == null && hop.gateway().v6()) {
      link =
          neighborhood.links().stream()
              .filter(other -> other.up() && other.local().name().equals(hop.interfaceName()))
              .filter(
                  other ->
                      hop.gateway()
                          .equals(
                              database
                                  .advert(other.neighbor())
                                  .radio(other.neighborRadio())
                                  .linkLocal()))
              .findFirst()
              .orElse(null);
    }
    return link != null && link.up() ? link : null;
  }

  /**
   * Keeps the routes as they are, and runs {@code done} once no neighbour holds one through here.
   */
  public void drain(Runnable done) {
    drained = done;
    wanted = installed;
    waiting = Map.of();
    drainedBy = node.now() + MAX_DRAIN;
    drain.at(Math.min(drainedBy, node.now() + 2 * roundNanos()));
  }

  private void endDrain() {
    if (drained != null) {
      drained.run();
    }
  }
}
