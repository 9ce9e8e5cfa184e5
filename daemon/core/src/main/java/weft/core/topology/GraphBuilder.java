package weft.core.topology;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.core.graph.Arc;
import weft.core.graph.Graph;
import weft.core.graph.Vertex;
import weft.core.net.Address;
import weft.core.wire.Advert;

/**
 * Joins the nodes' advertisements into a graph. An arc exists only if both ends advertise it. While
 * no node comes or goes, only the arcs at the nodes that changed are made anew.
 */
public final class GraphBuilder {
  private long[] ids = new long[0];
  private Advert[] said = new Advert[0];
  private List<List<Arc>> outgoing = List.of();

  /** The graph of all records, reachable or not, with {@code own} in place of one node's word. */
  public Graph build(Database database, Address self, Advert own) {
    long[] idsBefore = ids;
    Advert[] saidBefore = said;
    int size = database.records().size();
    ids = new long[size];
    said = new Advert[size];
    List<Vertex> vertices = new ArrayList<>(size);
    for (NodeRecord record : database.records().values()) {
      ids[vertices.size()] = record.id().low();
      said[vertices.size()] = record.id().equals(self) ? own : record.current();
      vertices.add(record.vertex());
    }
    BitSet stale = new BitSet(size);
    BitSet changed = new BitSet(size);
    if (Arrays.equals(ids, idsBefore)) {
      for (int node = 0; node < size; node++) {
        if (!said[node].equals(saidBefore[node])) {
          changed.set(node);
          markNeighbors(saidBefore[node], stale);
          markNeighbors(said[node], stale);
        }
      }
    } else {
      changed.set(0, size);
    }
    List<List<Arc>> arcs = new ArrayList<>(size);
    for (int node = 0; node < size; node++) {
      if (changed.get(node)) {
        arcs.add(arcsFrom(node));
      } else {
        arcs.add(stale.get(node) ? renewed(node, changed) : outgoing.get(node));
      }
    }
    outgoing = arcs;
    return new Graph(vertices, arcs);
  }

  private void markNeighbors(Advert advert, BitSet stale) {
    for (Advert.Link link : advert.links()) {
      int neighbor = Arrays.binarySearch(ids, link.neighbor().low());
      if (neighbor >= 0) {
        stale.set(neighbor);
      }
    }
  }

  private List<Arc> arcsFrom(int from) {
    List<Arc> arcs = new ArrayList<>(said[from].links().size());
    for (Advert.Link link : said[from].links()) {
      addArc(from, link, Arrays.binarySearch(ids, link.neighbor().low()), arcs);
    }
    return arcs;
  }

  /** An unchanged node's arcs, of which only those to the changed nodes are made anew. */
  private List<Arc> renewed(int from, BitSet changed) {
    List<Arc> old = outgoing.get(from);
    List<Arc> arcs = new ArrayList<>(said[from].links().size());
    int at = 0;
    for (Advert.Link link : said[from].links()) {
      int to = Arrays.binarySearch(ids, link.neighbor().low());
      if (to >= 0 && changed.get(to)) {
        addArc(from, link, to, arcs);
      }
      for (; at < old.size() && old.get(at).to() <= to; at++) {
        if (!changed.get(old.get(at).to())) {
          arcs.add(old.get(at));
        }
      }
    }
    return arcs;
  }

  private void addArc(int from, Advert.Link link, int to, List<Arc> arcs) {
    Arc arc = to < 0 || to == from ? null : arc(from, to, link, said[from], said[to], ids[from]);
    if (arc != null) {
      arcs.add(arc);
    }
  }

  /** Null unless the far end advertises the link too. */
  static @Nullable Arc arc(
      int from, int to, Advert.Link link, Advert near, Advert far, long nearId) {
    Advert.Link back = wayBack(link, near, far, nearId);
    return back == null
        ? null
        : new Arc(
            from,
            to,
            near.radio(link.radio()),
            far.radio(back.radio()),
            link.metrics(),
            back.metrics(),
            link.quality().cost());
  }

  /** The far end's entry for the same link. olsrd lists one link per neighbour, which fits any. */
  static Advert.@Nullable Link wayBack(Advert.Link link, Advert near, Advert far, long nearId) {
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

  /** The index of the first link to a node, or else of the next one. */
  static int firstTowards(List<Advert.Link> links, long id) {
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
