package weft.slca.plan;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import weft.core.graph.Arc;
import weft.core.graph.Graph;
import weft.core.graph.ShortestPaths;
import weft.core.net.Address;
import weft.slca.reservation.Conversation;
import weft.slca.reservation.Reservation;

/**
 * Paths for reservations: number n is routed on the costs that numbers 1 to n − 1 leave (section
 * III.A of the paper). Load plays no part, so a reserved flow flees neither its own packets nor
 * those that ought to make way for it.
 */
final class Allocation {
  private final Graph graph;
  private final Policy policy;
  private final Announcements announcements;
  private final Residuals residuals;
  private final List<Grant> grants = new ArrayList<>();
  private final Set<Conversation> served = new HashSet<>();

  /**
   * Serves sorted reservations.
   *
   * @param known grants on the same graph, which hold for as far as the two lists begin alike
   */
  Allocation(
      Graph graph,
      Announcements announcements,
      Policy policy,
      List<Reservation> reservations,
      List<Grant> known) {
    this.graph = graph;
    this.policy = policy;
    this.announcements = announcements;
    residuals = new Residuals(graph, policy);
    boolean alike = true;
    for (int n = 0; n < reservations.size(); n++) {
      alike = alike && n < known.size() && known.get(n).reservation().equals(reservations.get(n));
      Grant grant = alike ? known.get(n) : serve(reservations.get(n));
      grants.add(grant);
      residuals.reserve(grant);
      if (!grant.path().isEmpty()) {
        served.add(grant.reservation().conversation().canonical());
      }
    }
  }

  List<Grant> grants() {
    return grants;
  }

  /** What all of the reservations leave. */
  Residuals residuals() {
    return residuals;
  }

  private Grant serve(Reservation reservation) {
    Conversation conversation = reservation.conversation();
    if (served.contains(conversation.canonical())) {
      return Grant.without(reservation, Grant.State.DUPLICATE);
    }
    if (served.size() >= policy.maxReservations()) {
      return Grant.without(reservation, Grant.State.OVER_LIMIT);
    }
    List<Integer> sources = nodes(conversation.from(), conversation.to());
    List<Integer> targets = nodes(conversation.to(), conversation.from());
    boolean v6 = conversation.to().v6();
    List<Arc> path = cheapest(sources, targets, v6, reservation.rateBps());
    boolean fits = !path.isEmpty();
    if (!fits) {
      path = cheapest(sources, targets, v6, 0);
    }
    if (path.isEmpty()) {
      return Grant.without(reservation, Grant.State.NO_PATH);
    }
    Arc bottleneck = Collections.min(path, Comparator.comparingLong(residuals::freeBps));
    return new Grant(
        reservation,
        fits ? Grant.State.ACTIVE : Grant.State.DEGRADED,
        path,
        bottleneck,
        residuals.freeBps(bottleneck));
  }

  private List<Integer> nodes(Address end, Address peer) {
    return announcements
        .find(end, peer)
        .map(match -> match.destination().nodes())
        .orElse(List.of());
  }

  /** The cheapest path from any source to any target; empty if none, or if none is needed. */
  private List<Arc> cheapest(
      List<Integer> sources, List<Integer> targets, boolean v6, long neededBps) {
    if (sources.size() > targets.size()) {
      // Costs are equal both ways, so search from the end that fewer nodes announce.
      List<Arc> path = new ArrayList<>();
      cheapest(targets, sources, v6, neededBps).forEach(arc -> path.add(0, residuals.back(arc)));
      return path;
    }
    List<Arc> best = List.of();
    long least = ShortestPaths.UNUSABLE;
    for (int source : sources) {
      ShortestPaths paths =
          new ShortestPaths(
              graph,
              source,
              arc ->
                  !v6 || arc.carriesV6()
                      ? residuals.roundTripCost(arc, neededBps)
                      : ShortestPaths.UNUSABLE);
      for (int target : targets) {
        if (paths.cost(target) < least) {
          least = paths.cost(target);
          best = paths.path(target);
        }
      }
    }
    return best;
  }
}
