package weft.core.router;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.Target;
import weft.core.graph.Arc;
import weft.core.graph.Graph;
import weft.core.link.Link;
import weft.core.link.MeshInterface;
import weft.core.mode.Forwarding;
import weft.core.mode.MeshView;
import weft.core.mode.Mode;
import weft.core.mode.ShortestPathMode;
import weft.core.net.Address;
import weft.core.net.DrawnId;
import weft.core.net.Radio;
import weft.core.net.Scope;
import weft.core.order.Routes;
import weft.core.topology.EtxRoutes;
import weft.core.topology.Views;

/** Turns the paths that a mode and ETX have chosen into routes over the links that are up now. */
final class RouteBuilder {
  private record FirstHop(Address neighbor, int radio, int neighborRadio) {}

  private final Map<FirstHop, NextHop> hops = new HashMap<>();
  private final Set<String> silenced;

  RouteBuilder(Collection<Link> usable, List<MeshInterface> interfaces) {
    for (Link link : usable) {
      hops.put(new FirstHop(link.neighbor(), link.local().id(), link.neighborRadio()), link.hop());
      hops.putIfAbsent(
          new FirstHop(link.neighbor(), link.local().id(), Radio.FOREIGN.id()), link.hop());
    }
    silenced =
        interfaces.stream()
            .filter(MeshInterface::silenced)
            .map(MeshInterface::name)
            .collect(Collectors.toSet());
  }

  /** Plain ETX routing over a view. */
  static Mode etx(MeshView view) {
    Mode etx = new ShortestPathMode(ShortestPathMode.Metric.ETX);
    etx.meshChanged(view);
    return etx;
  }

  Routes of(EtxRoutes etx) {
    Forwarding forwarding = new Forwarding(arc -> firstHop(etx.farEnd(arc), arc));
    return new Routes(
        new ForwardingState(
            Map.of(
                ForwardingState.BASE,
                new ForwardingState.Table("main", etx.routes(forwarding::nextHop))),
            List.of(),
            Map.of(),
            List.of(),
            Map.of(),
            List.of(),
            silenced),
        Map.of());
  }

  /** ETX routes whatever the mode leaves out. */
  Routes of(Views views, @Nullable Mode mode) {
    Forwarding forwarding = new Forwarding(arc -> firstHop(views.mode(), arc));
    if (mode != null) {
      mode.contribute(forwarding);
    }
    for (MeshView view : List.of(views.mesh(), views.v6())) {
      forwarding.switchGraph(arc -> firstHop(view, arc));
      etx(view).contribute(forwarding);
    }
    Graph mesh = views.mesh().graph();
    if (IntStream.range(0, mesh.size()).anyMatch(index -> DrawnId.is(mesh.vertex(index).id()))) {
      // Older nodes route to drawn IDs, and a default route could hand their packets back.
      forwarding.route(ForwardingState.BASE, Scope.of(DrawnId.RANGE), Target.Local.UNREACHABLE);
    }
    return new Routes(forwarding.build(silenced), forwarding.standby());
  }

  private @Nullable NextHop firstHop(MeshView view, Arc arc) {
    return firstHop(view.graph().vertex(arc.to()).id(), arc);
  }

  private @Nullable NextHop firstHop(Address neighbor, Arc arc) {
    return hops.get(new FirstHop(neighbor, arc.fromRadio().id(), arc.toRadio().id()));
  }
}
