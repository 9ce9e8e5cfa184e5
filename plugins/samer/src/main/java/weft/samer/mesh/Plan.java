package weft.samer.mesh;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import weft.core.graph.Destination;
import weft.core.graph.Graph;
import weft.core.mode.MeshView;
import weft.core.net.Address;
import weft.core.net.Scope;

/**
 * The result of the slow computation: this node's candidates for every destination.
 *
 * @param v6Links null unless an IPv6 prefix is announced. Links without link-local addresses are
 *     missing from it, so IPv6 has a candidate mesh of its own
 */
public record Plan(
    MeshView view, LinkTable v4Links, @Nullable LinkTable v6Links, List<Route> routes) {
  /** What a route is known by from one plan to the next. */
  public record Key(List<Address> announcers, boolean v6) {}

  /** One destination's prefixes of one family, with at least one candidate. */
  public record Route(Key key, List<Scope> scopes, List<Candidate> candidates) {}

  /** Computes a plan. The routes of {@code last} are reused if nothing they rest on has changed. */
  public static Plan of(MeshView view, Bounds bounds, @Nullable Plan last) {
    Graph graph = view.graph();
    LinkTable v4 = new LinkTable(graph, false, bounds.sharedAir());
    boolean anyV6 =
        view.destinations().stream().anyMatch(each -> each.scopes().stream().anyMatch(Scope::v6));
    LinkTable v6 = anyV6 ? new LinkTable(graph, true, bounds.sharedAir()) : null;
    if (last != null && last.holdsFor(view, v4, v6)) {
      return new Plan(view, v4, v6, last.routes);
    }
    CandidateMesh v4Mesh = new CandidateMesh(graph, v4, view.self(), bounds);
    CandidateMesh v6Mesh =
        v6 == null || v6.sameAs(v4) ? null : new CandidateMesh(graph, v6, view.self(), bounds);
    List<Route> routes = new ArrayList<>();
    for (Destination destination : view.destinations()) {
      boolean one = oneAnnouncer(destination, bounds);
      List<Candidate> candidates = v4Mesh.towards(destination.nodes(), one);
      add(routes, graph, destination, false, candidates);
      if (anyV6) {
        candidates = v6Mesh == null ? candidates : v6Mesh.towards(destination.nodes(), one);
        add(routes, graph, destination, true, candidates);
      }
    }
    return new Plan(view, v4, v6, routes);
  }

  /** Gateways tend to translate addresses, so a connection must not wander between them. */
  public static boolean oneAnnouncer(Destination destination, Bounds bounds) {
    return !bounds.spreadGateways()
        && destination.scopes().stream().anyMatch(scope -> scope.destination().length() == 0);
  }

  private static void add(
      List<Route> routes,
      Graph graph,
      Destination destination,
      boolean v6,
      List<Candidate> candidates) {
    List<Scope> scopes = destination.scopes().stream().filter(scope -> scope.v6() == v6).toList();
    if (!scopes.isEmpty() && !candidates.isEmpty()) {
      routes.add(new Route(key(graph, destination, v6), scopes, candidates));
    }
  }

  public static Key key(Graph graph, Destination destination, boolean v6) {
    return new Key(destination.nodes().stream().map(node -> graph.vertex(node).id()).toList(), v6);
  }

  public LinkTable links(boolean v6) {
    return v6 && v6Links != null ? v6Links : v4Links;
  }

  private boolean holdsFor(MeshView next, LinkTable v4, @Nullable LinkTable v6) {
    return view.self() == next.self()
        && view.destinations().equals(next.destinations())
        && v4Links.sameAs(v4)
        && (v6 == null || links(true).sameAs(v6))
        && IntStream.range(0, v4.size())
            .allMatch(
                node -> view.graph().vertex(node).id().equals(next.graph().vertex(node).id()));
  }
}
