package weft.core.router;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import weft.core.config.RouterSettings;
import weft.core.flood.Announcer;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.Target;
import weft.core.graph.Arc;
import weft.core.graph.Graph;
import weft.core.link.Link;
import weft.core.link.MeshInterface;
import weft.core.link.Neighborhood;
import weft.core.mode.Forwarding;
import weft.core.mode.MeshView;
import weft.core.mode.Mode;
import weft.core.mode.ShortestPathMode;
import weft.core.mode.Traits;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.DrawnId;
import weft.core.net.Radio;
import weft.core.net.Scope;
import weft.core.node.Node;
import weft.core.time.Nanos;
import weft.core.time.Throttle;
import weft.core.time.Timer;
import weft.core.topology.Database;
import weft.core.topology.GraphBuilder;
import weft.core.topology.HopGraph;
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
  private final Neighborhood neighborhood;
  private final Database database;
  private final OwnAdvert own;
  private final Announcer announcer;
  private final Throttle recompute;
  private final Throttle repair;
  private final Timer notify;
  private final Timer publish;
  private GraphBuilder graphs = new GraphBuilder();
  private final List<Bytes> toInject = new ArrayList<>();
  private @Nullable ModeContext context;
  private @Nullable Mode mode;
  private Views views = Views.alone(Address.ANY);
  private @Nullable ForwardingState published;

  Routing(
      Node node, Neighborhood neighborhood, Database database, OwnAdvert own, Announcer announcer) {
    this.node = node;
    this.neighborhood = neighborhood;
    this.database = database;
    this.own = own;
    this.announcer = announcer;
    this.recompute =
        new Throttle(node.scheduler(), 6, () -> Math.max(pace(600), crowdPace()), this::recompute);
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

  /** A crowd that is starting shows in the neighbourhood before it does in the database. */
  private long crowdPace() {
    long excess = Math.max(0, neighborhood.crowd() - SPARSE_LINKS);
    return Math.min(Nanos.SECOND, excess * 100 * Nanos.MILLISECOND);
  }

  Optional<Mode> mode() {
    return Optional.ofNullable(mode);
  }

  Views views() {
    return views;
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
      context = new ModeContext(node, neighborhood, database, own, this);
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
    recompute.requestAfter(AFTER_THE_FLOOD);
  }

  /** Routes may lead nowhere now, which does not wait behind changes that only improve them. */
  void topologyShrank() {
    repair.requestAfter(AFTER_THE_FLOOD);
  }

  /** The links in use may have changed. */
  void advisePatience() {
    new Patience(views.mesh()).tell(neighborhood.links());
  }

  void forwardingChanged() {
    publish.within(0);
  }

  void advertise(Bytes modeData) {
    own.setModeData(modeData);
    announcer.modeDataChanged();
  }

  void inject(Bytes ipPacket) {
    if (publish.pending()) {
      toInject.add(ipPacket);
    } else {
      node.host().inject(ipPacket);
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
    recompute.cancel();
    repair.cancel();
    if (tooEarly()) {
      return;
    }
    RouterSettings settings = node.settings();
    if (settings.onDemand()) {
      views = Views.alone(node.id());
      graphs = new GraphBuilder();
    } else {
      node.counters().count("routes.computations");
      boolean inDomain = settings.mode().traits().reach() == Traits.Reach.DOMAIN;
      Advert told = withoutLostLinks(database.advert(node.id()));
      Graph all =
          neighborhood.layout() == Layout.RFC3626
              ? HopGraph.build(database, node.id(), told)
              : graphs.build(database, node.id(), told);
      views = Views.of(all, database, node.id(), inDomain, settings.imports());
      Graph reached = views.mesh().graph();
      announcer.setCutOff(
          own.usableLinks().values().stream()
              .anyMatch(link -> reached.indexOf(link.neighbor()) < 0));
      mode().ifPresent(running -> running.meshChanged(views.mode()));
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
      ForwardingState state = build();
      if (!state.equals(published)) {
        published = state;
        node.counters().count("routes.changes");
        node.notices()
            .detail("routes-changed", "the routes have changed; there are " + routeCount());
        node.host().forward(state);
      }
    }
    toInject.forEach(node.host()::inject);
    toInject.clear();
  }

  private ForwardingState build() {
    Map<FirstHop, NextHop> hops = new HashMap<>();
    for (Link link : own.usableLinks().values()) {
      hops.put(new FirstHop(link.neighbor(), link.local().id(), link.neighborRadio()), link.hop());
      hops.putIfAbsent(
          new FirstHop(link.neighbor(), link.local().id(), Radio.FOREIGN.id()), link.hop());
    }
    Forwarding forwarding = new Forwarding(arc -> firstHop(hops, views.mode(), arc));
    mode().ifPresent(running -> running.contribute(forwarding));
    for (MeshView view : List.of(views.mesh(), views.v6())) {
      forwarding.switchGraph(arc -> firstHop(hops, view, arc));
      etx(view).contribute(forwarding);
    }
    Graph mesh = views.mesh().graph();
    if (IntStream.range(0, mesh.size()).anyMatch(index -> DrawnId.is(mesh.vertex(index).id()))) {
      // Older nodes route to drawn IDs, and a default route could hand their packets back.
      forwarding.route(ForwardingState.BASE, Scope.of(DrawnId.RANGE), Target.Local.UNREACHABLE);
    }
    return forwarding.build(
        neighborhood.interfaces().stream()
            .filter(MeshInterface::silenced)
            .map(MeshInterface::name)
            .collect(Collectors.toSet()));
  }

  private static @Nullable NextHop firstHop(Map<FirstHop, NextHop> hops, MeshView view, Arc arc) {
    return hops.get(
        new FirstHop(view.graph().vertex(arc.to()).id(), arc.fromRadio().id(), arc.toRadio().id()));
  }

  /** Plain ETX routing over a view. */
  static Mode etx(MeshView view) {
    Mode etx = new ShortestPathMode(ShortestPathMode.Metric.ETX);
    etx.meshChanged(view);
    return etx;
  }

  private record FirstHop(Address neighbor, int radio, int neighborRadio) {}
}
