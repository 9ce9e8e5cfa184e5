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

/**
 * The routes of one state of this node: T+, a T(c) or a T(c', c).
 *
 * <p>A cycle cannot be cut in the two-hop form: the cut would change the history at the next node,
 * which might then send the packet back. Such a destination is left to the one-hop form.
 */
final class Table {
  private final List<Destination> destinations;
  private final @Nullable Arc[] exits;
  private final Set<Prefix> declined = new HashSet<>();

  Table(MeshView view, VirtualNetwork network, int state) {
    destinations = view.destinations();
    exits = new Arc[destinations.size()];
    Walks walks = new Walks(network, view.self(), state, Walks.NONE);
    for (int i = 0; i < exits.length; i++) {
      Destination destination = destinations.get(i);
      int end = view.isLocal(destination) ? Walks.NONE : walks.end(destination);
      if (end != Walks.NONE && network.twoHop() && walks.revisits(end)) {
        destination.scopes().forEach(scope -> declined.add(scope.destination()));
      } else if (end != Walks.NONE) {
        exits[i] = network.mic().ports().arc(walks.exit(end));
      }
    }
  }

  /** The prefixes that this two-hop table leaves to the one-hop form. */
  Set<Prefix> declined() {
    return declined;
  }

  /** Writes the routes into a declared table. */
  void fill(Forwarding forwarding, int number) {
    for (int i = 0; i < exits.length; i++) {
      Arc exit = exits[i];
      if (exit != null) {
        forwarding.route(number, destinations.get(i), exit);
      }
    }
  }
}
