package weft.core.topology;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import weft.core.graph.Arc;
import weft.core.net.Address;
import weft.core.wire.Advert;

/**
 * The ETX costs of the arcs that {@link GraphBuilder} would make, by the records' own numbers. A
 * node that comes or changes touches only the arcs at its changed links.
 */
final class Adjacency {
  /** In place of an arc, for a link that the far end does not advertise. */
  static final long ABSENT = 0;

  private final Database database;
  private final Predicate<Arc> usable;
  private final List<Advert> said = new ArrayList<>();

  /** For each of a node's links, the cost in the high half and the far end in the low. */
  private final List<long[]> arcs = new ArrayList<>();

  private long[] ids = new long[0];

  Adjacency(Database database, Predicate<Arc> usable) {
    this.database = database;
    this.usable = usable;
  }

  static int to(long arc) {
    return (int) arc;
  }

  static long cost(long arc) {
    return arc >>> Integer.SIZE;
  }

  int size() {
    return said.size();
  }

  long[] from(int node) {
    return arcs.get(node);
  }

  Advert said(int node) {
    return said.get(node);
  }

  /** Whether one node's address is lower than another's. */
  boolean before(int one, int other) {
    return ids[one] < ids[other];
  }

  /** Adds the records that are new, as yet without links. */
  void grow() {
    List<NodeRecord> records = database.numbered();
    ids = records.size() > ids.length ? Arrays.copyOf(ids, records.size()) : ids;
    for (int node = size(); node < records.size(); node++) {
      ids[node] = records.get(node).id().low();
      said.add(Advert.GONE);
      arcs.add(new long[0]);
    }
  }

  /** Takes a node's new advertisement, and marks the nodes whose arcs may have changed. */
  void set(int node, Advert after, BitSet changed) {
    Advert before = said.set(node, after);
    long[] fresh = new long[after.links().size()];
    long[] old = arcs.set(node, fresh);
    boolean sameRadios =
        before.foreign() == after.foreign() && before.radios().equals(after.radios());
    List<Address> neighbors = new ArrayList<>();
    for (int i = 0, j = 0; i < old.length || j < fresh.length; ) {
      if (sameRadios
          && i < old.length
          && j < fresh.length
          && before.links().get(i).equals(after.links().get(j))) {
        fresh[j++] = old[i++];
      } else if (j == fresh.length
          || (i < old.length
              && Advert.LINK_ORDER.compare(before.links().get(i), after.links().get(j)) < 0)) {
        neighbors.add(before.links().get(i++).neighbor());
      } else {
        neighbors.add(after.links().get(j++).neighbor());
      }
    }
    for (Address neighbor : neighbors) {
      NodeRecord far = database.record(neighbor);
      if (far != null && far.number != node) {
        renew(node, far.number);
        renew(far.number, node);
        changed.set(node);
        changed.set(far.number);
      }
    }
  }

  private void renew(int from, int to) {
    List<Advert.Link> links = said(from).links();
    for (int i = GraphBuilder.firstTowards(links, ids[to]);
        i < links.size() && links.get(i).neighbor().low() == ids[to];
        i++) {
      Arc arc = arc(from, to, links.get(i));
      from(from)[i] = arc != null && usable.test(arc) ? arc.etxCost() << Integer.SIZE | to : ABSENT;
    }
  }

  @Nullable Arc arc(int from, int to, Advert.Link link) {
    return GraphBuilder.arc(from, to, link, said(from), said(to), ids[from]);
  }
}
