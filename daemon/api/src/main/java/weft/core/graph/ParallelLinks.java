package weft.core.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.ToLongFunction;

/**
 * Chooses one of the equally good links between each two nodes, so that neighbouring hops use
 * different radios. It is a greedy edge colouring in breadth-first order, which every node finds
 * alike. The cost between two nodes stays that of their best link, so no path changes.
 */
public final class ParallelLinks {
  /** Links this close differ by little more than one step of an advertised ETX. */
  private static final double EQUAL = 1.25;

  private final Map<Long, Integer> uses = new HashMap<>();
  private final IdentityHashMap<Arc, Long> costs = new IdentityHashMap<>();

  private ParallelLinks() {}

  /** ETX costs under which each chosen link is the cheapest between its nodes. */
  public static ToLongFunction<Arc> etx(Graph graph) {
    ParallelLinks choice = new ParallelLinks();
    List<List<Arc>> pairs = pairs(graph);
    pairs.sort(Comparator.comparing(parallel -> parallel.size() > 1));
    pairs.forEach(parallel -> choice.choose(parallel, graph));
    return arc -> choice.costs.getOrDefault(arc, arc.etxCost());
  }

  /** The arcs from one node to another, in one direction for each two nodes. */
  private static List<List<Arc>> pairs(Graph graph) {
    List<List<Arc>> pairs = new ArrayList<>();
    BitSet done = new BitSet();
    for (Queue<Integer> queue = new ArrayDeque<>(List.of(0)); !queue.isEmpty(); ) {
      int node = queue.remove();
      if (!done.get(node)) {
        done.set(node);
        Map<Integer, List<Arc>> byNeighbor = new LinkedHashMap<>();
        for (Arc arc : graph.from(node)) {
          if (!done.get(arc.to())) {
            byNeighbor.computeIfAbsent(arc.to(), absent -> new ArrayList<>()).add(arc);
          }
        }
        queue.addAll(byNeighbor.keySet());
        pairs.addAll(byNeighbor.values());
      }
    }
    return pairs;
  }

  private void choose(List<Arc> parallel, Graph graph) {
    long least = least(parallel);
    Arc chosen =
        Collections.min(
            parallel.stream().filter(arc -> arc.etxCost() <= EQUAL * least).toList(),
            Comparator.comparing(Arc::wireless).thenComparingInt(this::uses));
    radios(chosen).forEach(radio -> uses.merge(radio, 1, Integer::sum));
    List<Arc> back =
        graph.from(chosen.to()).stream().filter(arc -> arc.to() == chosen.from()).toList();
    prefer(parallel, chosen);
    back.stream()
        .filter(
            arc ->
                arc.fromRadio().equals(chosen.toRadio())
                    && arc.toRadio().equals(chosen.fromRadio()))
        .findFirst()
        .ifPresent(arc -> prefer(back, arc));
  }

  private void prefer(List<Arc> parallel, Arc chosen) {
    long least = least(parallel);
    if (parallel.size() > 1 && chosen.etxCost() <= EQUAL * least) {
      parallel.forEach(arc -> costs.put(arc, Math.max(least + 1, arc.etxCost())));
      costs.put(chosen, least);
    }
  }

  private static long least(List<Arc> parallel) {
    return parallel.stream().mapToLong(Arc::etxCost).min().orElseThrow();
  }

  private int uses(Arc arc) {
    return radios(arc).stream().mapToInt(radio -> uses.getOrDefault(radio, 0)).sum();
  }

  private static List<Long> radios(Arc arc) {
    return List.of(
        (long) arc.from() << Integer.SIZE | arc.fromRadio().hardware(),
        (long) arc.to() << Integer.SIZE | arc.toRadio().hardware());
  }
}
