package weft.slca.bulletin;

import org.jspecify.annotations.Nullable;
import weft.core.graph.Arc;
import weft.core.graph.Graph;
import weft.core.net.Address;

/** A link as its sending node names it. Unlike an arc, it means the same in every graph. */
public record Exit(Address neighbor, int radio, int neighborRadio) {
  public static Exit of(Graph graph, Arc arc) {
    return new Exit(graph.vertex(arc.to()).id(), arc.fromRadio().id(), arc.toRadio().id());
  }

  /** This link's arc from a node, if the graph has it. */
  public @Nullable Arc arc(Graph graph, int from) {
    for (Arc arc : graph.from(from)) {
      if (arc.fromRadio().id() == radio
          && arc.toRadio().id() == neighborRadio
          && graph.vertex(arc.to()).id().equals(neighbor)) {
        return arc;
      }
    }
    return null;
  }
}
