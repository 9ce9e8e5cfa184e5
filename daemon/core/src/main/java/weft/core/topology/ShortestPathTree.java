package weft.core.topology;

import static weft.core.graph.ShortestPaths.UNUSABLE;
import static weft.core.topology.Adjacency.ABSENT;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import weft.core.graph.MinHeap;

/**
 * The tree that {@link weft.core.graph.ShortestPaths} finds, kept up to date as the arcs change.
 * The branches that hang on a changed arc are cut off, and Dijkstra's search goes on from their
 * neighbours and from the changed nodes. Each arc must have one that leads back.
 */
final class ShortestPathTree {
  static final int NONE = -1;

  final Adjacency arcs;
  private final int root;
  private final MinHeap heap = new MinHeap();
  private long[] costs = new long[0];
  private int[] parents = new int[0];
  private int[] firstHops = new int[0];

  ShortestPathTree(Adjacency arcs, int root) {
    this.arcs = arcs;
    this.root = root;
  }

  boolean reaches(int node) {
    return node < costs.length && costs[node] != UNUSABLE;
  }

  /** The root's neighbour on the way to a node; {@link #NONE} for the root and out of reach. */
  int firstHop(int node) {
    return firstHops[node];
  }

  /** Whether a search from scratch would settle one node before another. */
  boolean nearer(int one, int other) {
    return costs[one] < costs[other] || (costs[one] == costs[other] && arcs.before(one, other));
  }

  /** {@code seeds} are the nodes whose arcs have changed; the set is used up. */
  void update(BitSet seeds) {
    grow();
    BitSet supported = new BitSet();
    for (int node = seeds.nextSetBit(0); node >= 0; node = seeds.nextSetBit(node + 1)) {
      for (long arc : arcs.from(node)) {
        int to = Adjacency.to(arc);
        if (arc != ABSENT
            && parents[to] == node
            && Adjacency.cost(arc) == costs[to] - costs[node]) {
          supported.set(to);
        }
      }
    }
    Deque<Integer> cut = new ArrayDeque<>();
    for (int node = 0; node < parents.length; node++) {
      if (parents[node] != NONE && seeds.get(parents[node]) && !supported.get(node)) {
        cut.push(node);
      }
    }
    while (!cut.isEmpty()) {
      int node = cut.pop();
      costs[node] = UNUSABLE;
      parents[node] = NONE;
      firstHops[node] = NONE;
      for (long arc : arcs.from(node)) {
        int to = Adjacency.to(arc);
        if (arc != ABSENT) {
          seeds.set(to);
        }
        if (arc != ABSENT && parents[to] == node) {
          parents[to] = NONE;
          cut.push(to);
        }
      }
    }
    seeds.stream().filter(this::reaches).forEach(node -> heap.add(node, costs[node]));
    search();
  }

  private void grow() {
    int known = costs.length;
    if (known < arcs.size()) {
      costs = Arrays.copyOf(costs, arcs.size());
      parents = Arrays.copyOf(parents, arcs.size());
      firstHops = Arrays.copyOf(firstHops, arcs.size());
      Arrays.fill(costs, known, arcs.size(), UNUSABLE);
      Arrays.fill(parents, known, arcs.size(), NONE);
      Arrays.fill(firstHops, known, arcs.size(), NONE);
      costs[root] = 0;
    }
  }

  private void search() {
    while (!heap.isEmpty()) {
      long reached = heap.leastCost();
      int node = heap.poll();
      if (reached == costs[node]) {
        for (long arc : arcs.from(node)) {
          if (arc != ABSENT) {
            relax(node, Adjacency.to(arc), reached + Adjacency.cost(arc));
          }
        }
      }
    }
  }

  /** Of equal paths, a search from scratch keeps the one whose last node it settles first. */
  private void relax(int from, int to, long cost) {
    int firstHop = from == root ? to : firstHops[from];
    if (cost < costs[to]
        || (cost == costs[to]
            && (parents[to] == from ? firstHops[to] != firstHop : nearer(from, parents[to])))) {
      costs[to] = cost;
      parents[to] = from;
      firstHops[to] = firstHop;
      heap.add(to, cost);
    }
  }
}
