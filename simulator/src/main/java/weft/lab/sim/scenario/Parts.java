package weft.lab.sim.scenario;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Which nodes are joined, however indirectly: a union-find over their numbers. */
public final class Parts {
  private final int[] parent;
  private final int[] size;

  public Parts(int nodes) {
    parent = IntStream.range(0, nodes).toArray();
    size = new int[nodes];
    Arrays.fill(size, 1);
  }

  public void join(int one, int other) {
    int small = root(one);
    int large = root(other);
    if (small != large) {
      parent[small] = large;
      size[large] += size[small];
    }
  }

  public boolean joined(int one, int other) {
    return root(one) == root(other);
  }

  /** The nodes of the largest part, in order. */
  List<Integer> largest() {
    int best = 0;
    for (int node = 0; node < parent.length; node++) {
      best = size[root(node)] > size[root(best)] ? node : best;
    }
    int member = best;
    return IntStream.range(0, parent.length).filter(node -> joined(node, member)).boxed().toList();
  }

  private int root(int node) {
    int at = node;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }
}
