package weft.libra;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import weft.core.graph.Arc;
import weft.core.graph.Graph;
import weft.core.net.Channel;

/**
 * MIC as the paper prints it, in floating point, and its least value by trying every path. The one
 * departure is that w2 and w4 grow with a link whose α × IRU is above 1.
 */
final class PaperMic {
  private static final double W1 = 0.05;
  private static final double W2 = 0.5;
  private static final double W3 = 0.3;
  private static final double W4 = 0.2;

  /** The same weights as settings. All differ, so that none can stand in for another. */
  static final String WEIGHTS = "w1 = 0.05, w2 = 0.5, w3 = 0.3, w4 = 0.2";

  private final Graph graph;
  private final boolean twoHop;
  private final Map<Arc, Double> scaledIru = new HashMap<>();

  PaperMic(Graph graph, boolean twoHop) {
    this.graph = graph;
    this.twoHop = twoHop;
    double minEtt = graph.arcs().filter(Arc::wireless).mapToDouble(PaperMic::ett).min().orElse(1);
    double alpha = 1 / (graph.size() * minEtt);
    graph
        .arcs()
        .forEach(
            arc -> scaledIru.put(arc, alpha * ett(arc) * (arc.wireless() ? interferers(arc) : 1)));
  }

  private static double ett(Arc arc) {
    return 12_000.0 / arc.metrics().rateBps();
  }

  /** |N_i(c) ∪ N_j(c)|. */
  int interferers(Arc link) {
    Set<Integer> near = new HashSet<>(List.of(link.from(), link.to()));
    for (int hop = 0; hop < 2; hop++) {
      for (int node : List.copyOf(near)) {
        graph.from(node).stream().filter(Arc::wireless).forEach(arc -> near.add(arc.to()));
      }
    }
    near.removeIf(
        node -> graph.vertex(node).radios().stream().noneMatch(r -> same(r.channel(), link)));
    return near.size();
  }

  private static boolean same(Channel channel, Arc arc) {
    return channel != null && arc.wireless() && channel.overlaps(arc.channel());
  }

  /** Equation 9. */
  double of(List<Arc> path) {
    double mic = 0;
    for (int i = 0; i < path.size(); i++) {
      mic += lastHop(path.subList(0, i + 1));
    }
    return mic;
  }

  /** α × IRU of a path's last link, and its sender's CSC by equation 13. */
  private double lastHop(List<Arc> path) {
    int last = path.size() - 1;
    Arc out = path.get(last);
    if (last == 0 || !out.wireless() || !path.get(last - 1).wireless()) {
      return scaledIru.get(out);
    }
    Arc in = path.get(last - 1);
    boolean asPrev = same(in.channel(), out);
    boolean asPrev2 = twoHop && last > 1 && same(path.get(last - 2).channel(), out);
    boolean oneRadio = in.toRadio().hardware() == out.fromRadio().hardware();
    double w2 = W2 * Math.max(1, scaledIru.get(out));
    double w4 = W4 * Math.max(1, scaledIru.get(out));
    double csc;
    if (asPrev) {
      csc = asPrev2 ? w2 + W3 : w2;
    } else if (asPrev2) {
      csc = oneRadio ? W3 + w4 : W3;
    } else {
      csc = oneRadio ? W1 + w4 : W1;
    }
    return scaledIru.get(out) + csc;
  }

  /** The least MIC of a path that is at no node more than {@code visits} times. */
  double least(int source, List<Integer> targets, int visits) {
    double bound = visits == 1 ? Double.MAX_VALUE : least(source, targets, 1);
    int[] left = new int[graph.size()];
    Arrays.fill(left, visits);
    return extend(source, targets, new ArrayList<>(), left, 0, bound);
  }

  private double extend(
      int node, List<Integer> targets, List<Arc> path, int[] left, double soFar, double bound) {
    if (targets.contains(node) || soFar >= bound) {
      return Math.min(soFar, bound);
    }
    double best = bound;
    left[node]--;
    for (Arc arc : graph.from(node)) {
      if (left[arc.to()] > 0) {
        path.add(arc);
        best = extend(arc.to(), targets, path, left, soFar + lastHop(path), best);
        path.remove(path.size() - 1);
      }
    }
    left[node]++;
    return best;
  }
}
