package weft.samer.mesh;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;
import weft.core.graph.Graph;

/** One node's part of the candidate mesh: actions 1 and 2 of the paper. Not for two threads. */
public final class CandidateMesh {
  private final Graph graph;
  private final LinkTable links;
  private final int self;
  private final Bounds bounds;
  private final Order order;
  private final WidestPaths own;
  private final Map<Integer, WidestPaths> fromNeighbors = new HashMap<>();

  public CandidateMesh(Graph graph, LinkTable links, int self, Bounds bounds) {
    this.graph = graph;
    this.links = links;
    this.self = self;
    this.bounds = bounds;
    order = new Order(links, bounds.maxHops());
    own = new WidestPaths(links, self, bounds.maxHops(), -1);
  }

  /** The candidates towards any of these nodes; none if this is one, or if no path leads there. */
  public List<Candidate> towards(List<Integer> announcers) {
    return towards(announcers, false);
  }

  /** With {@code oneAnnouncer}, only the candidates that lead to this node's own announcer. */
  public List<Candidate> towards(List<Integer> announcers, boolean oneAnnouncer) {
    order.grow(announcers, self);
    List<Candidate> earlier = earlier(self, oneAnnouncer, link -> widestBps(link, announcers));
    long widestCloserBps = 0;
    for (Candidate candidate : earlier) {
      if (!candidate.sideways()) {
        widestCloserBps = Math.max(widestCloserBps, candidate.widestBps());
      }
    }
    // Cost ≤ C. The bound gives way where it would leave no candidate that comes closer.
    double leastBps =
        Math.min((double) widestCloserBps, (double) own.psaBps(announcers) / bounds.maxCostRatio());
    earlier.removeIf(candidate -> (double) candidate.widestBps() < leastBps);
    return earlier;
  }

  /**
   * The steps that a packet would take from a candidate on, if each node picked so among its own.
   * Their cost bounds are their own affair, and left out.
   */
  public List<Candidate> forecast(
      List<Integer> announcers,
      boolean oneAnnouncer,
      Candidate first,
      Function<List<Candidate>, @Nullable Candidate> pick) {
    order.grow(announcers, self);
    List<Candidate> steps = new ArrayList<>();
    Candidate step = first;
    while (step != null) {
      steps.add(step);
      step = pick.apply(earlier(step.node(), oneAnnouncer, link -> 0));
    }
    return steps;
  }

  /** A node's neighbours that come before it in the order, and are worth their hops. */
  private List<Candidate> earlier(int node, boolean oneAnnouncer, IntToLongFunction widestBps) {
    List<Candidate> earlier = new ArrayList<>();
    if (!order.reaches(node) || order.hops(node) == 0) {
      return earlier;
    }
    for (int link = links.first[node]; link < links.first[node + 1]; link++) {
      int neighbor = links.to[link];
      boolean strays = oneAnnouncer && order.root(neighbor) != order.root(node);
      if (!strays && order.precedes(neighbor, node) && worthTheHops(node, link)) {
        earlier.add(
            new Candidate(
                graph.vertex(neighbor).id(),
                neighbor,
                order.hops(neighbor) + 1,
                order.hops(neighbor) == order.hops(node),
                links.freeBps[link],
                order.psaBps(neighbor),
                widestBps.applyAsLong(link),
                order.shared(link)));
      }
    }
    return earlier;
  }

  private boolean worthTheHops(int node, int link) {
    int neighbor = links.to[link];
    if (order.hops(neighbor) != order.hops(node)) {
      return order.hops(neighbor) < order.hops(node);
    }
    double throughBps = (double) order.throughBps(link);
    return links.held[link] || throughBps > bounds.sidestepGain() * (double) order.psaBps(node);
  }

  private long widestBps(int link, List<Integer> announcers) {
    WidestPaths onward =
        fromNeighbors.computeIfAbsent(
            links.to[link], from -> new WidestPaths(links, from, bounds.maxHops() - 1, self));
    return Math.min(links.standingBps[link], onward.psaBps(announcers));
  }
}
