package weft.core.graph;

import java.util.Arrays;

/** A binary heap of node numbers by cost, then number, that allocates nothing per entry. */
public final class MinHeap {
  private long[] costs = new long[64];
  private int[] nodes = new int[64];
  private int size;

  public boolean isEmpty() {
    return size == 0;
  }

  /** Adds an entry; an older one for the same node stays, for the caller to skip. */
  public void add(int node, long cost) {
    if (size == nodes.length) {
      costs = Arrays.copyOf(costs, 2 * size);
      nodes = Arrays.copyOf(nodes, 2 * size);
    }
    int at = size++;
    while (at > 0 && !before((at - 1) / 2, cost, node)) {
      move((at - 1) / 2, at);
      at = (at - 1) / 2;
    }
    costs[at] = cost;
    nodes[at] = node;
  }

  /** The cost of the entry that {@link #poll} would take. */
  public long leastCost() {
    return costs[0];
  }

  /** Removes the cheapest entry and gives its node. */
  public int poll() {
    int least = nodes[0];
    size--;
    int at = 0;
    for (int child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && before(child + 1, costs[child], nodes[child])) {
        child++;
      }
      if (!before(child, costs[size], nodes[size])) {
        break;
      }
      move(child, at);
      at = child;
    }
    move(size, at);
    return least;
  }

  private boolean before(int entry, long cost, int node) {
    return costs[entry] < cost || (costs[entry] == cost && nodes[entry] < node);
  }

  private void move(int from, int to) {
    costs[to] = costs[from];
    nodes[to] = nodes[from];
  }
}
