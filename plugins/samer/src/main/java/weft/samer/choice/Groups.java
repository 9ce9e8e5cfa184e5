package weft.samer.choice;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntSupplier;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.NextHop;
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

  private boolean oneAir;

  /** Routes in no group: new ones, and those that have lost every candidate. */
  private List<Plan.Route> waiting = new ArrayList<>();

  /** Routes of a group that agree on the choice, and on which occupied members may stay. */
  private record Part(Address chosen, List<Address> kept, List<Plan.Route> routes) {
    int draining() {
      return kept.size() - (kept.contains(chosen) ? 1 : 0);
    }
  }

  /** A route with its group's number, the present choice and the neighbours that old flows keep. */
  public record Placement(Plan.Route route, int group, Address chosen, Set<Address> draining) {}

  /** The choices and the links at one moment, for any thread. */
  public record Snapshot(
      List<Placement> placements, Map<Address, Outlet> outlets, double sidestepGain) {
    public long freeBps(Address neighbor) {
      Outlet outlet = outlets.get(neighbor);
      return outlet == null ? 0 : outlet.freeBps();
    }

    public Choice choice() {
      return new Choice(candidate -> freeBps(candidate.neighbor()), sidestepGain);
    }
  }

  /** {@code numbers} gives group numbers that are not in use. */
  public Groups(Outlets outlets, double sidestepGain, IntSupplier numbers) {
    this.outlets = outlets;
    this.choice = new Choice(outlets::worthBps, sidestepGain);
    this.numbers = numbers;
  }

  public Outlets outlets() {
    return outlets;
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
    boolean changed = oneAir != outlets.oneAir();
    oneAir = outlets.oneAir();
    for (Group group : List.copyOf(groups)) {
      changed |= follow(now, group);
    }
    changed |= groups.removeIf(group -> group.routes.isEmpty());
    placeWaiting();
    changed |= merge();
    sidesteps.clear();
    for (Group group : groups) {
      if (group.gainedRadio(outlets)) {
        // Flows that crowded onto the other radios would stay there; a new group has no pins.
        group.number = numbers.getAsInt();
      }
      changed |= group.weigh(outlets);
      noteSidesteps(group);
    }
    return changed;
  }

  private boolean follow(long now, Group group) {
    if (now >= group.pinnedUntil) {
      group.pinnedUntil = Nanos.LONG_AGO;
    }
    // On one air the choice moves only for a reason that holds for the running flows too.
    List<Address> occupied = oneAir ? List.of() : group.occupied(now, outlets);
    List<Part> parts = new ArrayList<>();
    boolean stranded = false;
    for (Plan.Route route : group.routes) {
      Candidate best = choice.among(route.candidates(), group.chosen);
      if (best == null) {
        waiting.add(route);
        stranded = true;
      } else {
        List<Address> kept = candidatesAmong(occupied, route);
        boolean pinned = group.pinnedUntil != Nanos.LONG_AGO && kept.contains(group.chosen);
        part(parts, pinned ? group.chosen : best.neighbor(), kept).routes().add(route);
      }
    }
    if (parts.isEmpty()) {
      group.routes = List.of();
      return true;
    }
    // The part with the most members to keep flows on inherits the group, and with it the pins.
    parts.sort(
        Comparator.comparingInt(Part::draining)
            .thenComparingInt(part -> part.routes().size())
            .reversed());
    parts.subList(1, parts.size()).forEach(part -> groups.add(splitOff(now, group, part)));
    Part heir = parts.get(0);
    group.routes = heir.routes();
    group.turn(now, heir.chosen(), heir.kept());
    return stranded || parts.size() > 1;
  }

  private static List<Address> candidatesAmong(List<Address> neighbors, Plan.Route route) {
    List<Address> found = new ArrayList<>(neighbors.size());
    for (Candidate candidate : route.candidates()) {
      if (neighbors.contains(candidate.neighbor())) {
        found.add(candidate.neighbor());
      }
    }
    return found;
  }

  private static Part part(List<Part> parts, Address chosen, List<Address> kept) {
    for (Part part : parts) {
      if (part.chosen().equals(chosen) && part.kept().equals(kept)) {
        return part;
      }
    }
    Part part = new Part(chosen, kept, new ArrayList<>());
    parts.add(part);
    return part;
  }

  private Group splitOff(long now, Group parent, Part part) {
    Group group = new Group(numbers.getAsInt(), parent.chosen, part.routes());
    group.draining.putAll(parent.draining);
    if (!part.chosen().equals(parent.chosen) && part.kept().contains(parent.chosen)) {
      group.pinnedUntil = now + PIN_NANOS;
      group.turn(now, parent.chosen, part.kept());
    } else {
      group.turn(now, part.chosen(), part.kept());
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
      boolean sticky = !oneAir || group.hops.size() > 1;
      forwarding.group(group.number, new ForwardingState.Group(group.hops, sticky));
      Target target = new Target.ViaGroup(group.number);
      for (Plan.Route route : group.routes) {
        Set<NextHop> candidates = new LinkedHashSet<>();
        for (Candidate candidate : route.candidates()) {
          Outlet outlet = outlets.to(candidate.neighbor());
          if (outlet != null) {
            outlet.blocks().forEach(block -> candidates.add(block.hop()));
          }
        }
        for (Scope scope : route.scopes()) {
          forwarding.route(ForwardingState.BASE, scope, target);
          forwarding.standby(scope, candidates);
        }
      }
    }
  }

  public Snapshot snapshot() {
    List<Placement> all = new ArrayList<>();
    for (Group group : groups) {
      Set<Address> draining = Set.copyOf(group.draining.keySet());
      for (Plan.Route route : group.routes) {
        all.add(new Placement(route, group.number, group.chosen, draining));
      }
    }
    return new Snapshot(all, outlets.all(), choice.sidestepGain());
  }
}
