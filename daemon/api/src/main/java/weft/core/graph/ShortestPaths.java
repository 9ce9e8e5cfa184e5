package weft.core.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Dijkstra's tree from one node. Of equal paths it keeps the one found first, which depends on the
 * graph alone.
 */
public final class ShortestPaths {
  /** The cost of an arc that must not be used, and of a node that cannot be reached. */
  public static final long UNUSABLE = Long.MAX_VALUE;

  private final long[] costs;
  private final @Nullable Arc[] first;
  private final @Nullable Arc[] last;

  /** Each arc's cost is at least 1. */
  public ShortestPaths(Graph graph, int source, ToLongFunction<Arc> cost) {
    this(graph, List.of(source), cost);
  }

  /** The paths from the nearest of several sources. */
  public ShortestPaths(Graph graph, List<Integer> sources, ToLongFunction<Arc> cost) {
    costs = new long[graph.size()];
    first = new Arc[graph.size()];
    last = new Arc[graph.size()];
    Arrays.fill(costs, UNUSABLE);
    MinHeap heap = new MinHeap();
    for (int source : sources) {
      costs[source] = 0;
      heap.add(source, 0);
    }
    while (!heap.isEmpty()) {
      long reached = heap.leastCost();
      int node = heap.poll();
      if (reached > costs[node]) {
        continue;
      }
      for (Arc arc : graph.from(node)) {
        long step = cost.applyAsLong(arc);
        if (step < costs[arc.to()] - reached) {
          costs[arc.to()] = reached + step;
          first[arc.to()] = first[node] == null ? arc : first[node];
          last[arc.to()] = arc;
          heap.add(arc.to(), reached + step);
        }
      }
    }
  }

  public long cost(int node) {
    return costs[node];
  }

  /** The announcer that is cheapest to reach; of equals, the first. */
  public int nearest(Destination destination) {
    int best = destination.nodes().get(0);
    for (int node : destination.nodes()) {
      if (costs[node] < costs[best]) {
        best = node;
      }
    }
    return best;
  }

  /** The first arc towards a node; null for the source itself and for one out of reach. */
  public @Nullable Arc firstArc(int node) {
    return first[node];
  }

  /** The arcs from the source to a node; none if it is out of reach. */
  public List<Arc> path(int node) {
    List<Arc> path = new ArrayList<>();
    for (Arc arc = last[node]; arc != null; arc = last[arc.from()]) {
      path.add(arc);
    }
    Collections.reverse(path);
    return path;
  }
}
