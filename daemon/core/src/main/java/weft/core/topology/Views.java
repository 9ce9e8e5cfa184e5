package weft.core.topology;

import java.util.BitSet;
import java.util.List;
import weft.core.config.ImportFilter;
import weft.core.graph.Arc;
import weft.core.graph.Graph;
import weft.core.graph.Vertex;
import weft.core.mode.MeshView;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Scope;
import weft.core.wire.Advert;

/**
 * The three graphs that one node routes over, and what is announced in each.
 *
 * <p>A prefix that is announced inside the node's domain is routed by the mode over the domain
 * alone; any other by ETX. So a packet follows ETX until it enters a domain that holds its
 * destination, and then stays there: it cannot loop, whatever mix of modes the mesh runs.
 *
 * @param mesh all reachable nodes, with the IPv4 announcements
 * @param mode what the mode routes over: its domain, or else {@code mesh}
 * @param v6 the nodes reached over links that carry IPv6, with the IPv6 announcements
 */
public record Views(MeshView mesh, MeshView mode, MeshView v6) {
  /** A node that knows of nothing but itself. */
  public static Views alone(Address self) {
    Graph graph = Graph.of(List.of(new Vertex(self, "", List.of(), Bytes.EMPTY)), List.of());
    MeshView view = new MeshView(graph, 0, List.of());
    return new Views(view, view, view);
  }

  /**
   * The views from one node.
   *
   * @param all the graph of the whole database
   */
  public static Views of(
      Graph all, Database database, Address self, boolean inDomain, ImportFilter imports) {
    if (all.indexOf(self) < 0) {
      return alone(self);
    }
    Graph mesh = all.component(all.indexOf(self), arc -> true);
    Announcements announcements = new Announcements(database, mesh, self, imports);
    MeshView v4 = announcements.view(mesh, scope -> !scope.v6());
    MeshView mode = v4;
    if (inDomain) {
      Advert own = database.advert(self);
      BitSet alike = new BitSet();
      for (int node = 0; node < mesh.size(); node++) {
        alike.set(node, database.advert(mesh.vertex(node).id()).sameDomain(own));
      }
      Graph domain = mesh.component(v4.self(), arc -> alike.get(arc.to()));
      // The mode cannot be told to avoid some links for IPv6, so it gets IPv6 only if all carry it.
      boolean dualStack = announcements.sawV6() && domain.arcs().allMatch(Arc::carriesV6);
      mode =
          domain.equals(mesh) && !dualStack
              ? v4
              : announcements.view(domain, scope -> dualStack || !scope.v6());
    }
    MeshView v6 =
        announcements.sawV6()
            ? announcements.view(mesh.component(v4.self(), Arc::carriesV6), Scope::v6)
            : alone(self).v6;
    return new Views(v4, mode, v6);
  }
}
