package weft.samer.choice;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import weft.core.forwarding.NextHop;
import weft.core.net.Address;
import weft.core.time.Nanos;
import weft.samer.mesh.Plan;

/** One sticky next-hop group, and the routes that go through it. */
final class Group {
  /** A flow that has just begun is not in the counts yet, so a former choice stays this long. */
  private static final long GRACE_NANOS = Nanos.SECOND;

  int number;
  List<Plan.Route> routes;

  /** The neighbour that new flows go to. */
  Address chosen;

  /** Former choices, and when they were left. They stay members so that their flows stay. */
  final Map<Address, Long> draining = new TreeMap<>();

  /** The members as last written; none while the group is new. */
  List<NextHop> hops = List.of();

  /** Until then the choice stands, so that the kernel first sees which flows are running. */
  long pinnedUntil = Nanos.LONG_AGO;

  Group(int number, Address chosen, List<Plan.Route> routes) {
    this.number = number;
    this.chosen = chosen;
    this.routes = routes;
  }

  /** The members that running flows may be using. */
  List<Address> occupied(long now, Outlets outlets) {
    List<Address> occupied = new ArrayList<>();
    if (outlets.to(chosen) != null) {
      occupied.add(chosen);
    }
    draining.forEach(
        (neighbor, leftAt) -> {
          boolean justLeft = now - leftAt < GRACE_NANOS && outlets.to(neighbor) != null;
          if (justLeft || outlets.inUse(neighbor)) {
            occupied.add(neighbor);
          }
        });
    return occupied;
  }

  /** Sends new flows to {@code next}, and keeps only {@code kept} beside it. */
  void turn(long now, Address next, List<Address> kept) {
    draining.put(chosen, now);
    draining.keySet().retainAll(kept);
    draining.remove(next);
    chosen = next;
  }

  /** Brings the members up to date, and says whether they changed. */
  boolean weigh(Outlets outlets) {
    Outlet outlet = outlets.to(chosen);
    List<NextHop> next = new ArrayList<>(outlet == null ? List.of() : outlet.hops());
    for (Address neighbor : draining.keySet()) {
      Outlet former = outlets.to(neighbor);
      if (former != null) {
        former.blocks().forEach(block -> next.add(block.hop()));
      }
    }
    boolean changed = !next.equals(hops);
    hops = next;
    return changed;
  }

  /** Whether its one neighbour has more radios now than when the members were last written. */
  boolean gainedRadio(Outlets outlets) {
    Outlet outlet = outlets.to(chosen);
    return draining.isEmpty()
        && outlet != null
        && !hops.isEmpty()
        && outlet.hops().size() > hops.size();
  }

  boolean holds(Address neighbor) {
    return chosen.equals(neighbor) || draining.containsKey(neighbor);
  }
}
