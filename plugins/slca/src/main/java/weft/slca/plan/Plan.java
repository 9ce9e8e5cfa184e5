package weft.slca.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import weft.core.forwarding.Flow;
import weft.core.graph.Arc;
import weft.core.graph.Destination;
import weft.core.graph.ShortestPaths;
import weft.core.mode.MeshView;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.slca.bulletin.Demand;
import weft.slca.reservation.Conversation;
import weft.slca.reservation.Reservation;

/** One full computation: every reservation's path, and this node's best-effort routes. */
public final class Plan {
  private final MeshView view;
  private final Demand demand;
  private final Policy policy;
  private final Announcements announcements;
  private final Seniority seniority;
  private final List<Grant> grants;
  private final Map<Scope, Arc> bestEffort = new HashMap<>();
  private final List<Leg> legs = new ArrayList<>();

  /**
   * One direction of a reservation that this node sends on.
   *
   * @param scope the announcement that holds the flow's destination
   * @param onward the rest of the path
   * @param first whether the flow enters the mesh here
   */
  public record Leg(
      Reservation reservation, Flow flow, Scope scope, List<Arc> onward, boolean first) {
    /**
     * Flows that name more ports come first. Two different flows of equal rank have no packet in
     * common, so every node gives a packet to the same reservation.
     */
    public int rank() {
      return (flow.destinationPort() == 0 ? 2 : 0) + (flow.sourcePort() == 0 ? 1 : 0);
    }
  }

  public Plan(MeshView view, Demand demand, Policy policy) {
    this.view = view;
    this.demand = demand;
    this.policy = policy;
    announcements = new Announcements(view.destinations());
    seniority = new Seniority(view.graph(), demand);
    Allocation allocation =
        new Allocation(view.graph(), announcements, policy, demand.reservations(), List.of());
    grants = allocation.grants();
    grants.forEach(grant -> addLegs(grant, allocation.residuals()));
    legs.sort(Comparator.comparingInt(Leg::rank));
    routeBestEffort(allocation.residuals());
  }

  /** About how many arcs a computation visits. */
  public static long effort(MeshView view, Demand demand) {
    long trees =
        1L
            + demand.reservations().size()
            + Math.min(Seniority.MAX_DESTINATIONS, demand.seniority().size());
    return trees * view.graph().arcs().count();
  }

  public MeshView view() {
    return view;
  }

  public Demand demand() {
    return demand;
  }

  public Announcements announcements() {
    return announcements;
  }

  /** In the order in which they were served; equal at all nodes. */
  public List<Grant> grants() {
    return grants;
  }

  /** This node's part in the reservations, by rank. */
  public List<Leg> legs() {
    return legs;
  }

  /** The first arc of best-effort traffic, for every announcement of other nodes. */
  public Map<Scope, Arc> bestEffort() {
    return bestEffort;
  }

  /** What other reservations, sorted, would get in this mesh. */
  public List<Grant> suppose(List<Reservation> reservations) {
    return new Allocation(view.graph(), announcements, policy, reservations, grants).grants();
  }

  /** The costs that a reservation was routed on. */
  public Residuals seenBy(Reservation reservation) {
    return leftBy(grants.stream().takeWhile(grant -> !grant.reservation().equals(reservation)));
  }

  /** The costs that best-effort traffic to a prefix is routed on. */
  public Residuals seenBy(Prefix destination) {
    Residuals residuals = leftBy(grants.stream());
    seniority.enterExcess(residuals);
    seniority.order().stream()
        .takeWhile(older -> !older.equals(destination))
        .forEach(older -> seniority.enterLoad(older, residuals));
    return residuals;
  }

  /** An arc's cost for one address family. */
  public static long cost(Residuals residuals, Arc arc, boolean v6) {
    return v6 && !arc.carriesV6() ? ShortestPaths.UNUSABLE : residuals.cost(arc);
  }

  private Residuals leftBy(Stream<Grant> earlier) {
    Residuals residuals = new Residuals(view.graph(), policy);
    earlier.forEach(residuals::reserve);
    return residuals;
  }

  private void addLegs(Grant grant, Residuals residuals) {
    int place = grant.nodes().indexOf(view.self());
    if (place < 0) {
      return;
    }
    List<Arc> path = grant.path();
    List<Arc> back = new ArrayList<>();
    path.subList(0, place).forEach(arc -> back.add(0, residuals.back(arc)));
    Reservation reservation = grant.reservation();
    addLeg(reservation, reservation.conversation(), path.subList(place, path.size()), place == 0);
    addLeg(reservation, reservation.conversation().reversed(), back, place == path.size());
  }

  private void addLeg(
      Reservation reservation, Conversation direction, List<Arc> onward, boolean first) {
    if (!onward.isEmpty()) {
      Scope scope = announcements.find(direction.to(), direction.from()).orElseThrow().scope();
      legs.add(new Leg(reservation, direction.flow(), scope, onward, first));
    }
  }

  private void routeBestEffort(Residuals residuals) {
    seniority.enterExcess(residuals);
    for (Prefix busy : seniority.order()) {
      ShortestPaths tree = tree(residuals, busy.v6());
      announcements.of(busy).forEach(match -> route(match.destination(), match.scope(), tree));
      seniority.enterLoad(busy, residuals);
    }
    Set<Prefix> routed = new HashSet<>(seniority.order());
    Map<Boolean, ShortestPaths> trees = new HashMap<>();
    for (Destination destination : view.destinations()) {
      for (Scope scope : destination.scopes()) {
        if (!routed.contains(scope.destination())) {
          route(destination, scope, trees.computeIfAbsent(scope.v6(), v6 -> tree(residuals, v6)));
        }
      }
    }
  }

  private ShortestPaths tree(Residuals residuals, boolean v6) {
    return new ShortestPaths(view.graph(), view.self(), arc -> cost(residuals, arc, v6));
  }

  private void route(Destination destination, Scope scope, ShortestPaths tree) {
    Arc first = tree.firstArc(tree.nearest(destination));
    if (first != null) {
      bestEffort.put(scope, first);
    }
  }
}
