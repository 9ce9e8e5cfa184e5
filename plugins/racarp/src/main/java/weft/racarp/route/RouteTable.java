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
import weft.racarp.node.Links;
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
  private final Links links;
  private final Origins origins;
  private final Map<Prefix, Route> routes = new LinkedHashMap<>();
  private final int[] routesOfLength = new int[33];
  private final Networks networks;
  private final long waryUntil;
  private final List<Route> lost = new ArrayList<>();

  /** Holds end only in {@link #expire}, so that the kernel's table always agrees with this one. */
  private long expiredAt = Nanos.LONG_AGO;

  public RouteTable(Node node, Links links, Origins origins) {
    this.node = node;
    this.links = links;
    this.origins = origins;
    this.waryUntil = node.now() + 2 * node.lifetimeNanos();
    this.networks = origins.networks();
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
        route.lifetime().bind(waryUntil);
      }
    }
  }

  /** A network must not take the packets for the nodes in it that the last run had routes to. */
  private void holdEarlierNodes(Prefix network) {
    for (Address address : networks.earlierNodes()) {
      Prefix host = Prefix.host(address);
      if (network.contains(address)
          && network.length() >= node.coverage().shortestLength(address)
          && !routes.containsKey(host)
          && !origins.owns(host)) {
        Route route = add(host, 0, Route.NEVER_ADVERTISED);
        if (route != null) {
          route.lifetime().relyOn(waryUntil);
        }
      }
    }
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
    return !route.live()
        && (route.lifetime().reliedOnUntil() > expiredAt || awaitsRetraction(route));
  }

  /**
   * Whether a route is lost inside a live one, and a neighbour has yet to confirm that it knows.
   */
  public boolean awaitsRetraction(Route route) {
    return !route.live()
        && insideLiveRoute(route.prefix())
        && !links.allMeasured().stream().allMatch(link -> route.isRetractedAt(link.neighbor()));
  }

  public boolean insideLiveRoute(Prefix prefix) {
    for (Route around :
        covering(prefix.network(), node.coverage().shortestLength(prefix.network()))) {
      if (around.live() && around.prefix().length() < prefix.length()) {
        return true;
      }
    }
    return false;
  }

  /** Whether this node may build on a route's label. */
  public boolean trusts(@Nullable Route route) {
    return node.now() >= waryUntil || (route != null && route.vetted());
  }

  /** Whether a route can be advertised to a node that wants at least that sequence number. */
  public boolean canOffer(Route route, int sequence) {
    return route.live() && trusts(route) && !Sequences.newer(sequence, route.sequence());
  }

  /**
   * Takes a neighbour's advert, if it cannot loop.
   *
   * <p>A plain node starts again from 0 after a reboot, and may never take up the number that it is
   * asked for. So an old number from a plain node replaces one that no neighbour builds on, as it
   * would after DELETE_PERIOD, and a plain neighbour's own word is good under any number.
   */
  public Route.Verdict learn(Advert heard, Link link) {
    long now = node.now();
    Route known = routes.get(heard.prefix());
    boolean direct = heard.isOwnWordOf(link);
    boolean old = known != null && Sequences.newer(known.sequence(), heard.sequence());
    boolean replaces =
        known != null
            && old
            && heard.plain()
            && !known.lifetime().bound(now)
            && (direct || !known.live());
    if (old && !replaces && !direct) {
      return Route.Verdict.STALE;
    }
    Advert advert = known == null || replaces ? heard : heard.raised(known.sequence());
    if (!acceptable(advert, link) || !(advert.fresh() || trusts(known))) {
      return Route.Verdict.REFUSED;
    }
    Route route =
        known != null ? known : add(advert.prefix(), advert.sequence(), Route.NEVER_ADVERTISED);
    if (route == null) {
      return Route.Verdict.REFUSED;
    }
    networks.remember(advert.prefix(), advert.sequence(), advert.announcer());
    boolean first = !route.live() || route.sequence() != advert.sequence();
    List<NextHop> before = route.hops();
    if (replaces) {
      route.renumber(advert.sequence(), now);
    }
    Path path =
        new Path(
            link, routes.size() > MAX_DETAILED ? advert.withoutSteps() : advert, node.self(), now);
    Route.Verdict verdict = route.consider(path, node.settings().paths(), now);
    long until = now + Math.min(advert.lifetimeNanos(), node.lifetimeNanos());
    if (first) {
      route.lifetime().begin(until, now);
    } else if (verdict == Route.Verdict.ACCEPTED && !(direct && route.hops().size() > 1)) {
      // Hellos never end, and must not keep the leases on other paths going.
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
        && !(advert.plain() && links.plainNames().echoes(advert.prefix(), advert.sequence()))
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
    bind(route);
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
    keepBound(route);
  }

  /** A neighbour may have a path through this node, so the route's label must not get worse. */
  public void bind(Route route) {
    route.lifetime().bind(node.now() + holdNanos());
  }

  private void keepBound(Route route) {
    if (route.lifetime().bound(node.now())) {
      bind(route);
    }
  }

  /**
   * A neighbour that misses an error keeps its path for its lease, for the half lifetime that it
   * may add before it renews that, and until its next upkeep.
   */
  private long holdNanos() {
    return 3 * node.lifetimeNanos() / 2 + Nanos.SECOND;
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
      networks.remember(prefix, route.sequence(), prefix.network());
      route.lifetime().relyOn(node.now() + node.lifetimeNanos());
      bind(route);
      lose(route);
      node.host().forwardingChanged();
    }
    return route;
  }

  private void lose(Route route) {
    if (route.lifetime().inUse(node.now()) || route.lifetime().reliedOnUntil() > node.now()) {
      lost.add(route);
    }
    route.lifetime().relyOn(node.now() + holdNanos());
    keepBound(route);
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
      if (route.paths().stream().anyMatch(path -> path.lapsed(now))) {
        rest(route, Path.State.EXPIRED, path -> path.lapsed(now));
      }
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
    routesOfLength[prefix.length()]++;
    if (prefix.length() < 32 && node.now() < waryUntil) {
      holdEarlierNodes(prefix);
    }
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
