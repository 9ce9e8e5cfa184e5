package weft.core.router;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import weft.core.graph.Arc;
import weft.core.graph.Destination;
import weft.core.graph.Graph;
import weft.core.graph.ShortestPaths;
import weft.core.link.Link;
import weft.core.mode.MeshView;

/**
 * Tells the links in use whether to wait out a pause. They should if nothing behind them can be
 * reached without them, since a quick verdict then gains nothing. They also should if some node
 * would turn to another gateway, since behind NAT that ends its connections.
 */
final class Patience {
  private final MeshView mesh;

  Patience(MeshView mesh) {
    this.mesh = mesh;
  }

  /** The answer takes a search of the graph, so only the links that need it get one. */
  void tell(List<Link> links) {
    for (Link link : links) {
      if (link.needsAdvice()) {
        link.advise(shouldWait(link));
      }
    }
  }

  private boolean shouldWait(Link link) {
    Graph graph = mesh.graph();
    int self = mesh.self();
    int far = graph.indexOf(link.neighbor());
    int radio = link.local().id();
    Predicate<Arc> others =
        arc ->
            !(arc.from() == self && arc.to() == far && arc.fromRadio().id() == radio)
                && !(arc.from() == far && arc.to() == self && arc.toRadio().id() == radio);
    return far >= 0 && (onlyWay(far, others) || movesGateway(others));
  }

  private boolean onlyWay(int far, Predicate<Arc> others) {
    var near = mesh.graph().reachable(mesh.self(), others);
    return !near.get(far)
        && mesh.destinations().stream()
            .map(Destination::nodes)
            .noneMatch(
                nodes -> nodes.stream().anyMatch(near::get) && !nodes.stream().allMatch(near::get));
  }

  private boolean movesGateway(Predicate<Arc> others) {
    for (Destination destination : mesh.destinations()) {
      if (destination.nodes().size() > 1
          && destination.scopes().stream().anyMatch(scope -> scope.destination().length() <= 1)
          && !nearest(destination, arc -> true).equals(nearest(destination, others))) {
        return true;
      }
    }
    return false;
  }

  /** Each node's gateway, by ETX. */
  private List<Integer> nearest(Destination gateways, Predicate<Arc> usable) {
    ShortestPaths paths =
        new ShortestPaths(
            mesh.graph(),
            gateways.nodes(),
            arc -> usable.test(arc) ? arc.etxCost() : ShortestPaths.UNUSABLE);
    List<Integer> nearest = new ArrayList<>();
    for (int node = 0; node < mesh.graph().size(); node++) {
      Arc first = paths.firstArc(node);
      nearest.add(first == null ? node : first.from());
    }
    return nearest;
  }
}
