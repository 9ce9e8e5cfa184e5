package weft.libra;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.core.graph.Arc;
import weft.core.graph.Destination;
import weft.core.mode.Forwarding;
import weft.core.mode.MeshView;
import weft.core.net.Prefix;
import weft.core.net.Scope;

/** The routes of one state of this node: T+, a T(c) or a T(c', c). */
final class Table {
  private final List<Destination> destinations;
  private final Set<Prefix> declined = new HashSet<>();
  private final @Nullable Arc[] v4;
  private final @Nullable Arc[] v6;

  /** With {@code v6Apart}, IPv6 gets a search of its own, as some arcs cannot carry it. */
  Table(MeshView view, VirtualNetwork network, int state, boolean v6Apart) {
    destinations = view.destinations();
    Ports ports = network.mic().ports();
    v4 = exits(view, network, new Walks(network, view.self(), state, arc -> true));
    v6 =
        v6Apart
            ? exits(
                view,
                network,
                new Walks(network, view.self(), state, arc -> ports.arc(arc).carriesV6()))
            : v4;
    for (int i = 0; network.twoHop() && i < v4.length; i++) {
      if ((v4[i] == null || v6[i] == null) && !view.isLocal(destinations.get(i))) {
        for (Scope scope : destinations.get(i).scopes()) {
          if (exit(i, scope) == null) {
            declined.add(scope.destination());
          }
        }
      }
    }
  }

  /**
   * A cycle cannot be cut in the two-hop form: the cut would change the history at the next node,
   * which might then send the packet back. Such a destination is left to the one-hop form.
   */
  private static @Nullable Arc[] exits(MeshView view, VirtualNetwork network, Walks walks) {
    @Nullable Arc[] exits = new Arc[view.destinations().size()];
    for (int i = 0; i < exits.length; i++) {
      Destination destination = view.destinations().get(i);
      int end = view.isLocal(destination) ? Walks.NONE : walks.end(destination);
      if (end != Walks.NONE && !(network.twoHop() && walks.revisits(end))) {
        exits[i] = network.mic().ports().arc(walks.exit(end));
      }
    }
    return exits;
  }

  private @Nullable Arc exit(int destination, Scope scope) {
    return scope.v6() ? v6[destination] : v4[destination];
  }

  /** The prefixes that this two-hop table leaves to the one-hop form. */
  Set<Prefix> declined() {
    return declined;
  }

  /** Writes the routes into a declared table. */
  void fill(Forwarding forwarding, int number) {
    for (int i = 0; i < v4.length; i++) {
      for (Scope scope : destinations.get(i).scopes()) {
        Arc exit = exit(i, scope);
        if (exit != null) {
          forwarding.route(number, scope, exit);
        }
      }
    }
  }
}
