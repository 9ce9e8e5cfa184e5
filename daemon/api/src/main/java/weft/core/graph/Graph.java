package weft.core.graph;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import weft.core.net.Address;

/**
 * Nodes, numbered in the order of their addresses, and the arcs between them. Every node that holds
 * the same advertisements builds the same graph, with the same order of arcs.
 */
public final class Graph {
  private final List<Vertex> vertices;
  private final List<List<Arc>> outgoing;

  /**
   * Takes over both lists.
   *
   * @param vertices sorted by address
   * @param outgoing each vertex's arcs
   */
  public Graph(List<Vertex> vertices, List<List<Arc>> outgoing) {
    this.vertices = vertices;
    this.outgoing = outgoing;
  }

  /** A graph of vertices sorted by address, with arcs in any order. */
  public static Graph of(List<Vertex> vertices, Collection<Arc> arcs) {
    List<List<Arc>> outgoing = new ArrayList<>();
    vertices.forEach(vertex -> outgoing.add(new ArrayList<>()));
    arcs.forEach(arc -> outgoing.get(arc.from()).add(arc));
    return new Graph(vertices, outgoing);
  }

  public int size() {
    return vertices.size();
  }

  public Vertex vertex(int index) {
    return vertices.get(index);
  }

  /** The index of a node, or -1. */
  public int indexOf(Address id) {
    int low = 0;
    int high = size() - 1;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      int order = vertices.get(middle).id().compareTo(id);
      if (order == 0) {
        return middle;
      }
      if (order < 0) {
        low = middle + 1;
      } else {
        high = middle - 1;
      }
    }
    return -1;
  }

  /** The arcs that leave a node. */
  public List<Arc> from(int index) {
    return outgoing.get(index);
  }

  public Stream<Arc> arcs() {
    return outgoing.stream().flatMap(List::stream);
  }

  /** The nodes that {@code start} reaches over the arcs that pass a test. */
  public BitSet reachable(int start, Predicate<Arc> usable) {
    BitSet reached = new BitSet(size());
    int[] queue = new int[size()];
    int end = 0;

    queue[end++] = start;
    reached.set(start);
    for (int head = 0; head < end; head++) {
      for (Arc arc : from(queue[head])) {
        if (!reached.get(arc.to()) && usable.test(arc)) {
          reached.set(arc.to());
          queue[end++] = arc.to();
        }
      }
    }
    return reached;
  }

  /** The {@link #reachable} part, with only the arcs that pass, numbered anew. */
  public Graph component(int start, Predicate<Arc> usable) {
    BitSet reached = reachable(start, usable);
    boolean whole = reached.cardinality() == size();
    for (int node = 0; whole && node < size(); node++) {
      for (Arc arc : from(node)) {
        whole &= usable.test(arc);
      }
    }
    return whole ? this : restrictedTo(reached, usable);
  }

  private Graph restrictedTo(BitSet kept, Predicate<Arc> usable) {
    int[] index = new int[size()];
    List<Vertex> keptVertices = new ArrayList<>();
    for (int old = kept.nextSetBit(0); old >= 0; old = kept.nextSetBit(old + 1)) {
      index[old] = keptVertices.size();
      keptVertices.add(vertex(old));
    }
    List<List<Arc>> keptArcs = new ArrayList<>();
    for (int old = kept.nextSetBit(0); old >= 0; old = kept.nextSetBit(old + 1)) {
      List<Arc> arcs = new ArrayList<>(from(old).size());
      for (Arc arc : from(old)) {
        if (usable.test(arc)) {
          arcs.add(
              new Arc(
                  index[old],
                  index[arc.to()],
                  arc.fromRadio(),
                  arc.toRadio(),
                  arc.metrics(),
                  arc.reverse(),
                  arc.etxCost()));
        }
      }
      keptArcs.add(arcs);
    }
    return new Graph(keptVertices, keptArcs);
  }
}
