package weft.core.topology;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import weft.core.config.ImportFilter;
import weft.core.graph.Destination;
import weft.core.graph.Graph;
import weft.core.mode.MeshView;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.core.wire.Advert;

/** Groups what the nodes of a graph announce into destinations, leaving out what is not routed. */
final class Announcements {
  private final Database database;
  private final Graph mesh;
  private final Address self;
  private final ImportFilter imports;
  private boolean sawV6;

  Announcements(Database database, Graph mesh, Address self, ImportFilter imports) {
    this.database = database;
    this.mesh = mesh;
    this.self = self;
    this.imports = imports;
  }

  /** Whether any view so far had a node with an IPv6 prefix. */
  boolean sawV6() {
    return sawV6;
  }

  MeshView view(Graph graph, Predicate<Scope> wanted) {
    List<List<Scope>> byNode = new ArrayList<>(graph.size());
    Map<Scope, Integer> firstAnnouncer = new HashMap<>();
    Map<Scope, List<Integer>> shared = new TreeMap<>();
    for (int node = 0; node < graph.size(); node++) {
      Address id = graph.vertex(node).id();
      List<Scope> scopes = new ArrayList<>(1);
      // No other node can claim a router ID, so those need no search for other announcers.
      Scope own = Scope.of(Prefix.host(id));
      if (wanted.test(own) && routesId(id, self, imports)) {
        scopes.add(own);
      }
      for (Scope scope : announced(id)) {
        Integer first =
            wanted.test(scope) ? firstAnnouncer.putIfAbsent(scope, node) : Integer.valueOf(node);
        if (first == null) {
          scopes.add(scope);
        } else if (first != node) {
          List<Integer> nodes =
              shared.computeIfAbsent(scope, absent -> new ArrayList<>(List.of(first)));
          if (nodes.get(nodes.size() - 1) != node) {
            nodes.add(node);
          }
        }
      }
      byNode.add(scopes);
    }
    return new MeshView(graph, graph.indexOf(self), destinations(byNode, shared));
  }

  private static List<Destination> destinations(
      List<List<Scope>> byNode, Map<Scope, List<Integer>> shared) {
    List<Destination> destinations = new ArrayList<>(byNode.size());
    for (int node = 0; node < byNode.size(); node++) {
      List<Scope> scopes = byNode.get(node);
      if (!shared.isEmpty()) {
        scopes.removeIf(shared::containsKey);
      }
      if (!scopes.isEmpty()) {
        destinations.add(new Destination(List.of(node), scopes));
      }
    }
    Map<List<Integer>, List<Scope>> byAnnouncers = new LinkedHashMap<>();
    shared.forEach(
        (scope, nodes) ->
            byAnnouncers.computeIfAbsent(nodes, absent -> new ArrayList<>()).add(scope));
    byAnnouncers.forEach((nodes, scopes) -> destinations.add(new Destination(nodes, scopes)));
    return destinations;
  }

  private List<Scope> announced(Address id) {
    Advert advert = database.advert(id);
    sawV6 = sawV6 || advert.prefixes().stream().anyMatch(Scope::v6);
    List<Scope> scopes = accepted(id, advert, self, imports);
    return scopes.isEmpty()
        ? scopes
        : scopes.stream().filter(scope -> !isRouterId(scope.destination())).toList();
  }

  /** Whether a node's router ID is routed. */
  static boolean routesId(Address id, Address self, ImportFilter imports) {
    return id.equals(self) || !imports.denies(id);
  }

  /** A node's aliases and prefixes, as far as they may be routed. */
  static List<Scope> accepted(Address id, Advert advert, Address self, ImportFilter imports) {
    if (advert.aliases().isEmpty() && advert.prefixes().isEmpty()) {
      return List.of();
    }
    List<Scope> scopes = new ArrayList<>();
    advert.aliases().forEach(alias -> scopes.add(Scope.of(Prefix.host(alias))));
    scopes.addAll(advert.prefixes());
    scopes.removeIf(scope -> !id.equals(self) && !imports.accepts(id, scope));
    scopes.removeIf(scope -> !scope.destination().routable());
    return scopes;
  }

  private boolean isRouterId(Prefix prefix) {
    return !prefix.v6() && prefix.length() == 32 && mesh.indexOf(prefix.network()) >= 0;
  }
}
