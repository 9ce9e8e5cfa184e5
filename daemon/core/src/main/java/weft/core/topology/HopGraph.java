package weft.core.topology;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import weft.core.graph.Arc;
import weft.core.graph.Graph;
import weft.core.graph.Vertex;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.LinkMetrics;
import weft.core.net.Prefix;
import weft.core.wire.Advert;

/**
 * The graph that RFC 3626, 10 routes over. An arc needs the word of its near end only, since a TC
 * lists just the neighbours that chose its sender as relay, and a leaf sends none. Arcs cost one
 * hop.
 */
public final class HopGraph {
  /** Of equally long paths the better is taken; 255 of these add up to less than a hop. */
  private static final long MOST_FOR_LOSS = 4;

  private HopGraph() {}

  /** As {@link GraphBuilder#build}, with a vertex also for each node that is only named. */
  public static Graph build(Database database, Address self, Advert own) {
    Map<Address, Vertex> vertices = new TreeMap<>();
    for (NodeRecord record : database.records().values()) {
      vertices.put(record.id(), record.vertex());
      for (Advert.Link link : record.current().links()) {
        if (Prefix.host(link.neighbor()).routable()) {
          vertices.computeIfAbsent(
              link.neighbor(), id -> new Vertex(id, "", List.of(), Bytes.EMPTY));
        }
      }
    }
    Graph bare = Graph.of(List.copyOf(vertices.values()), List.of());
    List<Arc> arcs = new ArrayList<>();
    for (NodeRecord record : database.records().values()) {
      Advert near = record.id().equals(self) ? own : record.current();
      int from = bare.indexOf(record.id());
      for (Advert.Link link : near.links()) {
        int to = bare.indexOf(link.neighbor());
        Advert far = link.neighbor().equals(self) ? own : database.advert(link.neighbor());
        Advert.Link back =
            near.foreign() || far.foreign()
                ? link
                : GraphBuilder.wayBack(link, near, far, record.id().low());
        if (back != null && to >= 0 && to != from) {
          arcs.add(
              new Arc(
                  from,
                  to,
                  near.radio(link.radio()),
                  far.radio(link.neighborRadio()),
                  link.metrics(),
                  back.metrics(),
                  cost(link)));
        }
      }
    }
    return Graph.of(List.copyOf(vertices.values()), arcs);
  }

  private static long cost(Advert.Link link) {
    long excess = Math.max(0, link.quality().cost() - LinkMetrics.ETX_ONE);
    return LinkMetrics.ETX_ONE
        + Math.min(MOST_FOR_LOSS, MOST_FOR_LOSS * excess / LinkMetrics.ETX_ONE);
  }
}
