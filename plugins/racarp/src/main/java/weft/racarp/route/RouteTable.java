package weft.racarp.route;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.NextHop;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.core.time.Nanos;
import weft.racarp.node.Link;
import weft.racarp.node.Node;

/**
 * The routes by prefix, lost ones too: their labels must outlast every path that leads here.
 *
 * <p>A new run does not know the labels of the last. So for two lifetimes, by which time each
 * neighbour has either renewed its lease or let its path go, the table is wary: it starts a route
 * only from a fresh sequence number.
 */
public final class RouteTable {
  /** Longer than the half hour for which radar bars a channel. */
  private static final long MEMORY = 60 * Nanos.MINUTE;

  /** Past this many routes, paths are kept without their steps, which would fill the heap. */
  private static final int MAX_DETAILED = 1000;

  private final Node node;
  private final Origins origins;
  private final Map<Prefix, Route> routes = new LinkedHashMap<>();
  private final int[] routesOfLength = new int[33];
  private final Networks networks;
  private final long waryUntil;
  private final List<Route> lost = new ArrayList<>();

  /** Holds end only in {@link #expire}, so that the kernel's table always agrees with this one. */
  private long expiredAt = Nanos.LONG_AGO;

  public RouteTable(Node node, Origins origins) {
    this.node = node;
    this.origins = origins;
    this.waryUntil = node.now() + 2 * node.lifetimeNanos();
    this.networks = new Networks(node);
  }

  /** Takes over what the last run left: its routes in use, and holds on its other networks. */
  public void resume() {
    Handover.restore(node, this);
    for (Map.Entry<Prefix, Integer> network : networks.all().entrySet()) {
      Route route =
          routes.containsKey(network.getKey())
              ? null
              : add(network.getKey(), network.getValue(), Route.NEVER_ADVERTISED);
      if (route != null) {
        route.lifetime().relyOn(waryUntil);
      }
    }
  }

  Networks networks() {
    return networks;
  }

  public Collection<Route> all() {
    return routes.values();
  }

  public @Nullable Route get(Prefix prefix) {
    return routes.get(prefix);
  }

  /** The routes that hold an address and are at least that long, longest first. */
  public List<Route> covering(Address address, int shortestLength) {
    List<Route> covering = new ArrayList<>(2);
    for (int length = 32; length >= shortestLength; length--) {
      Route route = routesOfLength[length] == 0 ? null : routes.get(new Prefix(address, length));
      if (route != null) {
        covering.add(route);
      }
    }
    return covering;
  }

  /** The route that decides what becomes of a packet: a live one, or one that is {@link #held}. */
  public @Nullable Route lookup(Address address) {
    for (Route route : covering(address, node.coverage().shortestLength(address))) {
      if (route.live() || held(route)) {
        return route;
      }
    }
    return null;
  }

  /**
   * Whether a lost route still bars the shorter ones around it. A neighbour may yet send its
   * packets here, and a shorter route could send them back.
   */
  public boolean held(Route route) {
    return !route.live() && route.lifetime().reliedOnUntil() > expiredAt;
  }

  /** Whether this node may build on a route's label. */
  public boolean trusts(@Nullable Route route) {
    return node.now() >= waryUntil || (route != null && route.vetted());
  }

  /** Whether a route can be advertised to a node that wants at least that sequence number. */
  public boolean canOffer(Route route, int sequence) {
    return route.live() && trusts(route) && !Sequences.newer(sequence, route.sequence());
  }

  /** Takes a neighbour's advert, if it cannot loop. */
  public Route.Verdict learn(Advert advert, Link link) {
    Route known = routes.get(advert.prefix());
    if (known != null && Sequences.newer(known.sequence(), advert.sequence())) {
      return Route.Verdict.STALE;
    }
    if (!acceptable(advert, link) || !(advert.fresh() || trusts(known))) {
      return Route.Verdict.REFUSED;
    }
    Route route =
        known != null ? known : add(advert.prefix(), advert.sequence(), Route.NEVER_ADVERTISED);
    if (route == null) {
      return Route.Verdict.REFUSED;
    }
    long now = node.now();
    boolean first = !route.live() || route.sequence() != advert.sequence();
    List<NextHop> before = route.hops();
    Path path =
        new Path(link, routes.size() > MAX_DETAILED ? advert.withoutSteps() : advert, node.self());
    Route.Verdict verdict = route.consider(path, node.settings().paths(), now);
    long until = now + Math.min(advert.lifetimeNanos(), node.lifetimeNanos());
    if (first) {
      route.lifetime().begin(until, now);
    } else if (verdict == Route.Verdict.ACCEPTED) {
      route.lifetime().extend(until, node.lifetimeNanos() / 2);
    }
    noteChange(route, before);
    return verdict;
  }

  private boolean acceptable(Advert advert, Link link) {
    return advert.prefix().routable()
        && advert.lifetimeNanos() > 0
        && advert.hopCount() < node.settings().rings().diameter()
        && advert.cost() < Route.NEVER_ADVERTISED / 2
        && !origins.owns(advert.prefix())
        && !advert.passes(node.self())
        && !link.neighbor().equals(node.self())
        && imports(advert);
  }

  /** Whether the operator's filter lets this node route by an advert. */
  public boolean imports(Advert advert) {
    return node.host().imports(advert.announcer(), Scope.of(advert.prefix()));
  }

  /** The advert for a route that it {@link #canOffer}, which binds this node from now on. */
  public Advert advertise(Route route, boolean fresh) {
    List<NextHop> before = route.hops();
    Advert advert = route.advertise(fresh, node.now());
    noteChange(route, before);
    return advert;
  }

  /** An advert for a reply, whose receiver is then told if the route is lost. */
  public Advert offer(Route route, boolean fresh) {
    route.lifetime().relyOn(node.now() + route.lifetime().remaining(node.now()));
    return advertise(route, fresh);
  }

  /** Traffic keeps a route for another lifetime. */
  public void use(Route route) {
    route.lifetime().use(node.now() + node.lifetimeNanos(), node.lifetimeNanos() / 5);
  }

  /** Takes paths out of service. With the last goes the sequence number (section 6.11). */
  public void rest(Route route, Path.State why, Predicate<Path> which) {
    List<NextHop> before = route.hops();
    for (Path path : route.paths()) {
      if (which.test(path)) {
        path.rest(why, node.now());
      }
    }
    Collections.sort(route.paths());
    if (!before.isEmpty() && !route.live()) {
      route.renumber(route.sequence() + 1, node.now());
      lose(route);
      if (why != Path.State.EXPIRED) {
        route.lifetime().broke(node.now());
      }
    }
    noteChange(route, before);
  }

  /** Gives a route's paths their links as they are now; null for one that is down. */
  public void relink(Route route, Function<Path, @Nullable Link> present) {
    List<NextHop> before = route.hops();
    for (Path path : route.paths()) {
      path.relink(present.apply(path), node.now());
    }
    Collections.sort(route.paths());
    noteChange(route, before);
  }

  /**
   * Records that neighbours may hold paths through this node, which has none, under numbers below
   * {@code sequence}. Returns null if the table is full.
   */
  public @Nullable Route withdraw(Prefix prefix, int sequence) {
    Route known = routes.get(prefix);
    Route route = known != null ? known : add(prefix, sequence, Route.NEVER_ADVERTISED);
    if (route != null) {
      route.renumber(Sequences.newest(sequence, route.sequence()), node.now());
      route.lifetime().relyOn(node.now() + node.lifetimeNanos());
      lose(route);
      node.host().forwardingChanged();
    }
    return route;
  }

  private void lose(Route route) {
    if (route.lifetime().inUse(node.now()) || route.lifetime().reliedOnUntil() > node.now()) {
      lost.add(route);
    }
    // A neighbour that misses the error keeps its path for its lease, for the half lifetime that
    // it may add before it renews that, and until its next upkeep.
    route.lifetime().relyOn(node.now() + 3 * node.lifetimeNanos() / 2 + Nanos.SECOND);
  }

  /** The routes that neighbours relied on and that were lost since the last call. */
  public List<Route> takeLost() {
    List<Route> taken = List.copyOf(lost);
    lost.clear();
    return taken;
  }

  /** Ends unused routes, and forgets what nobody can still rely on. */
  public void expire() {
    long now = node.now();
    long since = expiredAt;
    expiredAt = now;
    long memory =
        routes.size() > node.settings().limits().routes() / 2 ? node.lifetimeNanos() : MEMORY;
    for (Route route : new ArrayList<>(routes.values())) {
      long reliedOnUntil = route.lifetime().reliedOnUntil();
      if (route.live() && route.lifetime().remaining(now) == 0) {
        rest(route, Path.State.EXPIRED, Path::live);
        node.count("racarp.routes.expired");
      } else if (!route.live() && now - reliedOnUntil > memory) {
        remove(route.prefix());
        networks.forget(route.prefix());
      }
      if (!route.live() && since < reliedOnUntil && reliedOnUntil <= now) {
        node.host().forwardingChanged();
      }
      route.paths().removeIf(path -> !path.live() && now - path.restingSince() > MEMORY);
    }
  }

  @Nullable Route add(Prefix prefix, int sequence, long advertisedCost) {
    if (routes.size() >= node.settings().limits().routes()) {
      node.count("racarp.routes.refused");
      node.host()
          .notices()
          .warn(
              "racarp-limit",
              "the route table is full, so new destinations are refused; raise"
                  + " racarp.limits.routes");
      return null;
    }
    Route route = new Route(prefix, sequence, advertisedCost);
    routes.put(prefix, route);
    networks.remember(prefix, sequence);
    routesOfLength[prefix.length()]++;
    return route;
  }

  @Nullable Route remove(Prefix prefix) {
    Route route = routes.remove(prefix);
    if (route != null) {
      routesOfLength[prefix.length()]--;
      if (route.live()) {
        node.host().forwardingChanged();
      }
    }
    return route;
  }

  private void noteChange(Route route, List<NextHop> before) {
    if (!route.hops().equals(before)) {
      node.host().forwardingChanged();
    }
  }
}
