package weft.core.router;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import weft.core.config.RouterSettings;
import weft.core.flood.Announcer;
import weft.core.forwarding.ForwardingState;
import weft.core.graph.Graph;
import weft.core.host.Host;
import weft.core.link.Link;
import weft.core.link.Neighborhood;
import weft.core.mode.Mode;
import weft.core.mode.ShortestPathMode;
import weft.core.mode.Traits;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.node.Memory;
import weft.core.node.Node;
import weft.core.order.OrderedUpdates;
import weft.core.order.Routes;
import weft.core.time.Nanos;
import weft.core.time.Throttle;
import weft.core.time.Timer;
import weft.core.topology.Database;
import weft.core.topology.EtxRoutes;
import weft.core.topology.GraphBuilder;
import weft.core.topology.HopGraph;
import weft.core.topology.NodeRecord;
import weft.core.topology.Relevance;
import weft.core.topology.Views;
import weft.core.wire.Advert;
import weft.core.wire.Layout;

/** Runs the mode: shows it the mesh, and turns its answer and ETX's into the forwarding state. */
final class Routing {
  /** The others can start on the news while this node computes, so it is sent first. */
  private static final long AFTER_THE_FLOOD = 50 * Nanos.MICROSECOND;

  /** A mesh with more links for each node than this is dense. */
  private static final int SPARSE_LINKS = 8;

  private final Node node;
  private final Memory memory;
  private final Host host;
  private final Neighborhood neighborhood;
  private final Database database;
  private final OwnAdvert own;
  private final Announcer announcer;
  private final Throttle recompute;
  private final Throttle repair;
  private final Timer notify;
  private final Timer publish;
  private final OrderedUpdates updates;
  private GraphBuilder graphs = new GraphBuilder();
  private final List<Bytes> toInject = new ArrayList<>();
  private @Nullable ModeContext context;
  private @Nullable Mode mode;
  private Supplier<Views> viewer = () -> Views.alone(Address.ANY);
  private @Nullable Views views;
  private @Nullable EtxRoutes incremental;
  private boolean outdated;
  private boolean repairing;

  /** Whether routes are broken, so that new ones cannot wait for their turn. */
  private boolean broken;

  private @Nullable ForwardingState published;

  Routing(
      Node node,
      Host host,
      Memory memory,
      Neighborhood neighborhood,
      Database database,
      OwnAdvert own,
      Announcer announcer) {
    this.node = node;
    this.memory = memory;
    this.host = host;
    this.neighborhood = neighborhood;
    this.database = database;
    this.own = own;
    this.announcer = announcer;
    this.recompute = new Throttle(node.scheduler(), 3, this::goodNewsPace, this::recompute);
    this.updates = new OrderedUpdates(node, neighborhood, database, this::install);
    this.repair = new Throttle(node.scheduler(), 6, () -> pace(100), this::recompute);
    this.notify = node.scheduler().timer(() -> mode().ifPresent(Mode::neighborhoodChanged));
    this.publish = node.scheduler().timer(this::publish);
  }

  /** Keeps route computation to a small share of one core, whatever the mesh's size. */
  private long pace(int microsPerDenseLink) {
    long nodes = database.records().size();
    long dense = Math.max(0, database.linkCount() - SPARSE_LINKS * nodes);
    long bySize =
        Math.min(Nanos.SECOND, (5000 + 60 * nodes) * Nanos.MICROSECOND)
            + Math.min(2 * Nanos.SECOND, dense * microsPerDenseLink * Nanos.MICROSECOND);
    return Math.max(bySize, node.settings().healing().routePauseNanos());
  }

  /** Ordered updates cause no loop however late a node computes, so a large mesh takes its time. */
  private long goodNewsPace() {
    // A crowd that is starting shows in the neighbourhood before it does in the database.
    long excess = Math.max(0, neighborhood.crowd() - SPARSE_LINKS);
    long millis = Math.max(100 * excess, updates.enabled() ? database.records().size() : 0);
    return node.unhurried(Math.max(pace(600), Math.min(Nanos.SECOND, millis * Nanos.MILLISECOND)));
  }

  Optional<Mode> mode() {
    return Optional.ofNullable(mode);
  }

  /**
   * The views that the routes follow. Plain ETX routing does without, so they are made on demand.
   */
  Views views() {
    Views made = views;
    if (made == null) {
      made = viewer.get();
      views = made;
      if (mode != null && plainEtx()) {
        mode.meshChanged(made.mode());
      }
    }
    return made;
  }

  OrderedUpdates updates() {
    return updates;
  }

  boolean reaches(Address id) {
    return (incremental != null && incremental.current())
        ? incremental.reaches(id)
        : views().mesh().graph().indexOf(id) >= 0;
  }

  /** Whether any node's route may depend on the difference between two sets of own figures. */
  boolean movesRoutes(Advert told, Advert wanted) {
    return outdated
        || !updates.enabled()
        || !(mode instanceof ShortestPathMode additive)
        || Relevance.movesRoutes(views(), additive.metric().cost(), told, wanted);
  }

  private boolean plainEtx() {
    return mode instanceof ShortestPathMode additive
        && additive.metric().equals(ShortestPathMode.Metric.ETX)
        && node.settings().mode().traits().reach() == Traits.Reach.MESH;
  }

  ForwardingState state() {
    return published == null ? ForwardingState.EMPTY : published;
  }

  long routeCount() {
    return state().tables().values().stream().mapToLong(table -> table.routes().size()).sum();
  }

  /** Starts the mode unless it runs, or the node has no ID yet. */
  void startMode() {
    if (mode == null && node.identified()) {
      context = new ModeContext(node, host, memory, neighborhood, database, own, this);
      mode = node.settings().mode().start(context);
      neighborhoodChanged();
    }
  }

  void stopMode(boolean returning) {
    if (mode != null && context != null) {
      mode.stop(returning);
      context.close();
      own.setModeData(Bytes.EMPTY);
    }
    mode = null;
    context = null;
  }

  /** Stops a mode that cannot follow the new settings. */
  void reconfigure(RouterSettings before) {
    RouterSettings after = node.settings();
    boolean same = before.modeName().equals(after.modeName());
    if (mode != null
        && !(same
            && (before.modeSection().equals(after.modeSection())
                || mode.reconfigure(after.mode())))) {
      stopMode(false);
    }
  }

  void neighborhoodChanged() {
    notify.within(0);
    topologyChanged();
  }

  void topologyChanged() {
    if (!outdated) {
      outdated = true;
      recompute.requestAfter(AFTER_THE_FLOOD);
    }
  }

  /** What a node says of itself has changed, and {@code breaks} routes or does not. */
  void recordChanged(NodeRecord record, Advert before, boolean breaks) {
    if (incremental != null) {
      incremental.outdate(record);
    }
    Advert after = record.current();
    broken |= breaks;
    if (breaks || (after.links().isEmpty() && !before.links().isEmpty())) {
      topologyShrank();
    } else {
      topologyChanged();
    }
  }

  /** Routes may lead nowhere now, which does not wait behind changes that only improve them. */
  void topologyShrank() {
    repairing = true;
    outdated = true;
    repair.requestAfter(AFTER_THE_FLOOD);
  }

  /** The links in use may have changed. */
  void advisePatience() {
    if (neighborhood.links().stream().anyMatch(Link::needsAdvice)) {
      new Patience(views().mesh()).tell(neighborhood.links());
    }
  }

  void forwardingChanged() {
    publish.within(0);
  }

  /** A long computation of the mode has ended, and perhaps a repair with it. */
  void computed() {
    if (broken) {
      forwardingChanged();
    }
  }

  void advertise(Bytes modeData) {
    own.setModeData(modeData);
    announcer.changed();
  }

  void inject(Bytes ipPacket) {
    if (publish.pending()) {
      toInject.add(ipPacket);
    } else {
      host.inject(ipPacket);
    }
  }

  /**
   * Whether the last run's routes must still stand. A computation that came between the end of the
   * warm-up and this run's first advertisement would find no links, and remove them all.
   */
  private boolean tooEarly() {
    boolean unannounced =
        !node.settings().onDemand() && node.identified() && database.version(node.id()) == 0;
    return node.warmingUp() || (published == null && unannounced);
  }

  private void recompute() {
    repairing = false;
    recompute.cancel();
    repair.cancel();
    outdated = false;
    if (tooEarly()) {
      return;
    }
    RouterSettings settings = node.settings();
    Address id = node.id();
    views = null;
    if (settings.onDemand()) {
      viewer = () -> Views.alone(id);
      graphs = new GraphBuilder();
      incremental = null;
    } else {
      node.counters().count("routes.computations");
      boolean inDomain = settings.mode().traits().reach() == Traits.Reach.DOMAIN;
      boolean byHops = neighborhood.layout() == Layout.RFC3626;
      Collection<Link> usable = own.usableLinks().values();
      Advert told = withoutLostLinks(database.advert(id));
      viewer =
          () -> {
            Graph all =
                byHops ? HopGraph.build(database, id, told) : graphs.build(database, id, told);
            return Views.of(all, database, id, inDomain, settings.imports());
          };
      incremental =
          plainEtx() && !byHops
              ? EtxRoutes.of(incremental, database, id, told, settings.imports())
              : null;
      announcer.routesChanged(usable.stream().anyMatch(link -> !reaches(link.neighbor())));
      if (!plainEtx()) {
        mode().ifPresent(running -> running.meshChanged(views().mode()));
      }
    }
    publish();
    neighborhood.links().forEach(Link::outdateAdvice);
    advisePatience();
  }

  /** The node routes by what it has advertised, but never over a link that it knows to be gone. */
  private Advert withoutLostLinks(Advert told) {
    Map<Advert.Link, Link> usable = own.usableLinks();
    return told.withLinks(told.links().stream().filter(usable::containsKey).toList());
  }

  private void publish() {
    publish.cancel();
    // An on-demand mode acts on what it advertises at once, so the last run's routes cannot stay.
    if (!tooEarly() || node.settings().onDemand()) {
      updates.want(build(), broken || published == null);
      broken &= repairing || (context != null && context.computing());
    }
    toInject.forEach(host::inject);
    toInject.clear();
  }

  private void install(ForwardingState state) {
    if (!state.equals(published)) {
      published = state;
      node.counters().count("routes.changes");
      node.notices().detail("routes-changed", "the routes have changed; there are " + routeCount());
      host.forward(state);
    }
  }

  private Routes build() {
    RouteBuilder builder = new RouteBuilder(own.usableLinks().values(), neighborhood.interfaces());
    EtxRoutes etx = incremental;
    return etx != null && etx.current() && plainEtx() ? builder.of(etx) : builder.of(views(), mode);
  }
}
