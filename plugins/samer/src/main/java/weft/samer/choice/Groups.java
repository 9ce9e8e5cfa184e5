package weft.samer.choice;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.Target;
import weft.core.mode.Forwarding;
import weft.core.net.Address;
import weft.core.net.Scope;
import weft.core.time.Nanos;
import weft.samer.mesh.Candidate;
import weft.samer.mesh.Plan;

/**
 * The routes of one address family, in next-hop groups.
 *
 * <p>Routes with the same choice share a group, so that one write moves them all. The kernel pins a
 * running flow only within its group, so a route stays in its group for as long as it can: groups
 * split when their routes disagree, and merge only when that moves no flow. A group's members are
 * always candidates of all its routes.
 */
public final class Groups {
  /** How long a group that was split off keeps the old choice: time for each flow's next packet. */
  private static final long PIN_NANOS = 80 * Nanos.MILLISECOND;

  private final Outlets outlets;
  private final Choice choice;
  private final IntSupplier numbers;
  private final List<Group> groups = new ArrayList<>();
  private final Set<Address> sidesteps = new HashSet<>();

  /** Routes in no group: new ones, and those that have lost every candidate. */
  private List<Plan.Route> waiting = new ArrayList<>();

  /** What a route wants of its group: a choice, and which occupied members may stay. */
  private record Wish(Address chosen, List<Address> kept) {
    int draining() {
      return kept.size() - (kept.contains(chosen) ? 1 : 0);
    }
  }

  /** A route with its group's number, the present choice and the neighbours that old flows keep. */
  public record Placement(Plan.Route route, int group, Address chosen, Set<Address> draining) {}

  /** {@code numbers} gives group numbers that are not in use. */
  public Groups(Outlets outlets, double sidestepGain, IntSupplier numbers) {
    this.outlets = outlets;
    this.choice = new Choice(candidate -> outlets.freeBps(candidate.neighbor()), sidestepGain);
    this.numbers = numbers;
  }

  public Outlets outlets() {
    return outlets;
  }

  public Choice choice() {
    return choice;
  }

  /** Takes a new plan's routes; {@link #choose} must follow. */
  public void adopt(List<Plan.Route> routes) {
    Map<Plan.Key, Plan.Route> fresh = new LinkedHashMap<>();
    routes.forEach(route -> fresh.put(route.key(), route));
    for (Group group : groups) {
      List<Plan.Route> renewed = new ArrayList<>();
      for (Plan.Route old : group.routes) {
        Plan.Route route = fresh.remove(old.key());
        if (route != null) {
          renewed.add(route);
        }
      }
      group.routes = renewed;
    }
    waiting = new ArrayList<>(fresh.values());
  }

  /** Whether time alone can change nothing. */
  public boolean atRest() {
    return groups.stream()
        .allMatch(group -> group.draining.isEmpty() && group.pinnedUntil == Nanos.LONG_AGO);
  }

  /** Makes the choice for every route, and says whether the forwarding state changed. */
  public boolean choose(long now) {
    boolean changed = false;
    for (Group group : List.copyOf(groups)) {
      changed |= follow(now, group);
    }
    changed |= groups.removeIf(group -> group.routes.isEmpty());
    placeWaiting();
    changed |= merge();
    sidesteps.clear();
    for (Group group : groups) {
      changed |= group.weigh(outlets);
      noteSidesteps(group);
    }
    return changed;
  }

  private boolean follow(long now, Group group) {
    if (now >= group.pinnedUntil) {
      group.pinnedUntil = Nanos.LONG_AGO;
    }
    List<Address> occupied = group.occupied(now, outlets);
    Map<Wish, List<Plan.Route>> parts = new LinkedHashMap<>();
    boolean stranded = false;
    for (Plan.Route route : group.routes) {
      Wish wish = wish(route, group, occupied);
      if (wish == null) {
        waiting.add(route);
        stranded = true;
      } else {
        parts.computeIfAbsent(wish, absent -> new ArrayList<>()).add(route);
      }
    }
    if (parts.isEmpty()) {
      group.routes = List.of();
      return true;
    }
    // The part with the most members to keep flows on inherits the group, and with it the pins.
    Map.Entry<Wish, List<Plan.Route>> heir =
        Collections.max(
            parts.entrySet(),
            Comparator.<Map.Entry<Wish, List<Plan.Route>>>comparingInt(
                    part -> part.getKey().draining())
                .thenComparingInt(part -> part.getValue().size()));
    parts.forEach(
        (wish, routes) -> {
          if (!wish.equals(heir.getKey())) {
            groups.add(splitOff(now, group, wish, routes));
          }
        });
    group.routes = heir.getValue();
    group.turn(now, heir.getKey().chosen(), heir.getKey().kept());
    return stranded || parts.size() > 1;
  }

  private @Nullable Wish wish(Plan.Route route, Group group, List<Address> occupied) {
    Candidate best = choice.among(route.candidates(), group.chosen);
    if (best == null) {
      return null;
    }
    List<Address> kept = new ArrayList<>(occupied.size());
    for (Candidate candidate : route.candidates()) {
      if (occupied.contains(candidate.neighbor())) {
        kept.add(candidate.neighbor());
      }
    }
    boolean pinned = group.pinnedUntil != Nanos.LONG_AGO && kept.contains(group.chosen);
    return new Wish(pinned ? group.chosen : best.neighbor(), kept);
  }

  private Group splitOff(long now, Group parent, Wish wish, List<Plan.Route> routes) {
    Group group = new Group(numbers.getAsInt(), parent.chosen, routes);
    group.draining.putAll(parent.draining);
    if (!wish.chosen().equals(parent.chosen) && wish.kept().contains(parent.chosen)) {
      group.pinnedUntil = now + PIN_NANOS;
      group.turn(now, parent.chosen, wish.kept());
    } else {
      group.turn(now, wish.chosen(), wish.kept());
    }
    return group;
  }

  private void placeWaiting() {
    Map<Address, List<Plan.Route>> byChoice = new LinkedHashMap<>();
    List<Plan.Route> stranded = new ArrayList<>();
    for (Plan.Route route : waiting) {
      Candidate best = choice.among(route.candidates(), null);
      if (best == null) {
        stranded.add(route);
      } else {
        byChoice.computeIfAbsent(best.neighbor(), absent -> new ArrayList<>()).add(route);
      }
    }
    waiting = stranded;
    byChoice.forEach((chosen, routes) -> groups.add(new Group(numbers.getAsInt(), chosen, routes)));
  }

  /** Moves the routes of groups with one and the same neighbour into the oldest of them. */
  private boolean merge() {
    Map<Address, Group> oldest = new HashMap<>();
    for (Group group : groups) {
      if (group.draining.isEmpty() && group.pinnedUntil == Nanos.LONG_AGO) {
        Group elder = oldest.putIfAbsent(group.chosen, group);
        boolean spreadsFlows = group.hops.size() > 1 && outlets.inUse(group.chosen);
        if (elder != null && !spreadsFlows) {
          elder.routes.addAll(group.routes);
          group.routes = List.of();
        }
      }
    }
    return groups.removeIf(group -> group.routes.isEmpty());
  }

  private void noteSidesteps(Group group) {
    for (Plan.Route route : group.routes) {
      for (Candidate candidate : route.candidates()) {
        Address neighbor = candidate.neighbor();
        if (candidate.sideways() && group.holds(neighbor) && outlets.inUse(neighbor)) {
          sidesteps.add(neighbor);
        }
      }
    }
  }

  /** The neighbours that flows may be stepping sideways to. */
  public Set<Address> sidesteps() {
    return sidesteps;
  }

  /** Adds the groups and their routes. */
  public void contribute(Forwarding forwarding) {
    for (Group group : groups) {
      forwarding.group(group.number, new ForwardingState.Group(group.hops, true));
      Target target = new Target.ViaGroup(group.number);
      for (Plan.Route route : group.routes) {
        for (Scope scope : route.scopes()) {
          forwarding.route(ForwardingState.BASE, scope, target);
        }
      }
    }
  }

  public List<Placement> placements() {
    List<Placement> all = new ArrayList<>();
    for (Group group : groups) {
      Set<Address> draining = Set.copyOf(group.draining.keySet());
      for (Plan.Route route : group.routes) {
        all.add(new Placement(route, group.number, group.chosen, draining));
      }
    }
    return all;
  }
}
