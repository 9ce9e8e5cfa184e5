package weft.core.mode;

import java.util.List;
import java.util.Optional;
import weft.core.graph.Arc;
import weft.core.graph.Destination;
import weft.core.graph.Graph;
import weft.core.net.Address;
import weft.core.net.LinkMetrics;
import weft.core.net.Rate;
import weft.core.net.Scope;
import weft.core.report.Row;

/**
 * What a mode computes from: its domain, all of it reachable, and what is announced there. It is
 * immutable, and equal at all nodes of the domain but for {@code self}.
 *
 * @param self this node's index in the graph
 * @param destinations those that this node itself announces too, for which it needs no route
 */
public record MeshView(Graph graph, int self, List<Destination> destinations) {
  /** Whether this node is one of the announcers. */
  public boolean isLocal(Destination destination) {
    return destination.nodes().contains(self);
  }

  /** The longest prefix announced here that holds an address, whatever the source. */
  public Optional<Match> match(Address address) {
    Match best = null;
    for (Destination destination : destinations) {
      for (Scope scope : destination.scopes()) {
        if (scope.destination().contains(address)
            && (best == null
                || scope.destination().length() > best.scope().destination().length())) {
          best = new Match(destination, scope);
        }
      }
    }
    return Optional.ofNullable(best);
  }

  /** An announced prefix and who announces it. */
  public record Match(Destination destination, Scope scope) {}

  /** Fills a row of an explanation with what all modes say of a hop; the mode adds its costs. */
  public Row describe(Arc arc, Row row) {
    LinkMetrics metrics = arc.metrics();
    return row.node("from", graph.vertex(arc.from()).id(), graph.vertex(arc.from()).name())
        .node("to", graph.vertex(arc.to()).id(), graph.vertex(arc.to()).name())
        .put("channel", arc.channel())
        .put("etx", (double) metrics.etx() / LinkMetrics.ETX_ONE)
        .rate("rate", metrics.rateBps() == 0 ? null : new Rate(metrics.rateBps()))
        .put("costFactor", metrics.costPercent() == 100 ? null : metrics.costPercent() / 100.0);
  }
}
