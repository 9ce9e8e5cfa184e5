package weft.samer.mesh;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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

  /** The PSA of the widest path of at most H hops to any of these nodes, or 0. */
  public long widestBps(List<Integer> announcers) {
    return own.psaBps(announcers);
  }

  /** The candidates towards any of these nodes; none if this is one, or if no path leads there. */
  public List<Candidate> towards(List<Integer> announcers) {
    order.grow(announcers, self);
    if (!order.reaches(self) || order.hops(self) == 0) {
      return List.of();
    }
    List<Candidate> earlier = new ArrayList<>();
    long widestCloserBps = 0;
    for (int link = links.first[self]; link < links.first[self + 1]; link++) {
      int neighbor = links.to[link];
      if (order.precedes(neighbor, self) && worthTheHops(link)) {
        Candidate candidate = candidate(link, announcers);
        earlier.add(candidate);
        if (!candidate.sideways()) {
          widestCloserBps = Math.max(widestCloserBps, candidate.widestBps());
        }
      }
    }
    // Cost ≤ C. The bound gives way where it would leave no candidate that comes closer.
    double leastBps =
        Math.min((double) widestCloserBps, (double) widestBps(announcers) / bounds.maxCostRatio());
    earlier.removeIf(candidate -> (double) candidate.widestBps() < leastBps);
    return earlier;
  }

  private boolean worthTheHops(int link) {
    int neighbor = links.to[link];
    if (order.hops(neighbor) != order.hops(self)) {
      return order.hops(neighbor) < order.hops(self);
    }
    double throughBps = (double) Math.min(links.freeBps[link], order.psaBps(neighbor));
    return links.held[link] || throughBps > bounds.sidestepGain() * (double) order.psaBps(self);
  }

  private Candidate candidate(int link, List<Integer> announcers) {
    int neighbor = links.to[link];
    WidestPaths onward =
        fromNeighbors.computeIfAbsent(
            neighbor, from -> new WidestPaths(links, from, bounds.maxHops() - 1, self));
    return new Candidate(
        graph.vertex(neighbor).id(),
        neighbor,
        order.hops(neighbor) + 1,
        order.hops(neighbor) == order.hops(self),
        links.freeBps[link],
        order.psaBps(neighbor),
        Math.min(links.standingBps[link], onward.psaBps(announcers)));
  }
}
