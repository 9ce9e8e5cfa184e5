package weft.lab.sim.baseline;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.Target;
import weft.core.graph.Arc;
import weft.core.graph.Destination;
import weft.core.graph.ShortestPaths;
import weft.core.mode.Forwarding;
import weft.core.mode.MeshView;
import weft.core.mode.Mode;
import weft.core.net.Address;
import weft.core.net.Scope;
import weft.core.report.Refusal;
import weft.core.report.Report;
import weft.core.report.Request;

/**
 * Shortest paths whose flows are spread over the parallel links to the next node. Without that, a
 * metric that finds all channels equal would crowd the first, and be too easy to beat.
 */
final class Spread implements Mode {
  private static final int TOLERANCE_PERCENT = 125;

  private final ToLongFunction<Arc> cost;
  private @Nullable MeshView view;

  Spread(ToLongFunction<Arc> cost) {
    this.cost = cost;
  }

  @Override
  public void meshChanged(MeshView changed) {
    view = changed;
  }

  @Override
  public void contribute(Forwarding forwarding) {
    MeshView mesh = view;
    if (mesh == null) {
      return;
    }
    ShortestPaths paths = new ShortestPaths(mesh.graph(), mesh.self(), cost);
    Map<Integer, List<NextHop>> byNeighbor = new HashMap<>();
    for (Destination destination : mesh.destinations()) {
      Arc first = paths.firstArc(paths.nearest(destination));
      List<NextHop> hops =
          first == null
              ? List.of()
              : byNeighbor.computeIfAbsent(first.to(), neighbor -> beside(first, mesh, forwarding));
      for (Scope scope : destination.scopes()) {
        if (!hops.isEmpty() && !scope.v6()) {
          forwarding.route(ForwardingState.BASE, scope, new Target.Via(hops, List.of()));
        }
      }
    }
  }

  private List<NextHop> beside(Arc best, MeshView mesh, Forwarding forwarding) {
    return mesh.graph().from(mesh.self()).stream()
        .filter(arc -> arc.to() == best.to())
        .filter(arc -> 100 * cost.applyAsLong(arc) <= TOLERANCE_PERCENT * cost.applyAsLong(best))
        .flatMap(arc -> Stream.ofNullable(forwarding.nextHop(arc, false)))
        .toList();
  }

  @Override
  public void explain(Address address, Request request, Report report) {
    throw Refusal.usage("a baseline explains nothing");
  }
}
