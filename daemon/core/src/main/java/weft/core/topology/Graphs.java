package weft.core.topology;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import weft.core.graph.Arc;
import weft.core.graph.Graph;
import weft.core.graph.Vertex;
import weft.core.wire.Advert;

/** Joins the nodes' advertisements into a graph. An arc exists only if both ends advertise it. */
final class Graphs {
  private Graphs() {}

  /** The graph of all records, reachable or not; {@code adverts} says what to read for each. */
  static Graph of(Collection<NodeRecord> records, Function<NodeRecord, Advert> adverts) {
    List<Vertex> vertices = new ArrayList<>(records.size());
    List<Advert> said = new ArrayList<>(records.size());
    long[] ids = new long[records.size()];
    for (NodeRecord record : records) {
      ids[vertices.size()] = record.id().low();
      vertices.add(record.vertex());
      said.add(adverts.apply(record));
    }
    List<List<Arc>> outgoing = new ArrayList<>(ids.length);
    for (int from = 0; from < ids.length; from++) {
      Advert near = said.get(from);
      List<Arc> arcs = new ArrayList<>(near.links().size());
      for (Advert.Link link : near.links()) {
        int to = Arrays.binarySearch(ids, link.neighbor().low());
        Advert.Link back =
            to < 0 || to == from ? null : wayBack(link, near, said.get(to), ids[from]);
        if (back != null) {
          arcs.add(
              new Arc(
                  from,
                  to,
                  near.radio(link.radio()),
                  said.get(to).radio(back.radio()),
                  link.metrics(),
                  back.metrics(),
                  link.quality().cost()));
        }
      }
      outgoing.add(arcs);
    }
    return new Graph(vertices, outgoing);
  }

  /** The far end's entry for the same link. olsrd lists one link per neighbour, which fits any. */
  private static Advert.@Nullable Link wayBack(
      Advert.Link link, Advert near, Advert far, long nearId) {
    List<Advert.Link> links = far.links();
    for (int i = firstTowards(links, nearId);
        i < links.size() && links.get(i).neighbor().low() == nearId;
        i++) {
      Advert.Link back = links.get(i);
      if (near.foreign()
          || far.foreign()
          || (back.radio() == link.neighborRadio() && back.neighborRadio() == link.radio())) {
        return back;
      }
    }
    return null;
  }

  private static int firstTowards(List<Advert.Link> links, long id) {
    int low = 0;
    int high = links.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (links.get(middle).neighbor().low() < id) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
