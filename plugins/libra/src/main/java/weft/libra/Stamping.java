package weft.libra;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.PacketEdit;
import weft.core.graph.Destination;
import weft.core.mode.Forwarding;
import weft.core.net.Prefix;
import weft.core.net.Scope;

/**
 * The packet edits that carry section VI's {@code prev_chan} in the DSCP field.
 *
 * <p>A stamp lives for one link. On arrival it is cleared and becomes a mark, which selects the
 * table; a marked packet is stamped anew only when it is handed to a node of the domain. So no
 * socket, LAN, uplink or foreign router sees a stamp, whichever route the packet takes. A packet
 * that arrives from the mesh without a stamp stays on the one-hop tables.
 */
final class Stamping {
  /** The highest mark, and so the highest number of a two-hop table. */
  static final int MAX_MARK = 255;

  private final Plan plan;
  private final List<Integer> stamps;
  private final Forwarding forwarding;
  private final Set<Arrival> selected = new HashSet<>();

  private record Arrival(@Nullable String ingress, int dscp) {}

  Stamping(Plan plan, List<Integer> stamps, Forwarding forwarding) {
    this.plan = plan;
    this.stamps = stamps.subList(0, plan.stampsInUse());
    this.forwarding = forwarding;
  }

  /**
   * Adds all edits.
   *
   * @param marks the two-hop tables, whose numbers are their marks
   * @param interfaces the mesh interfaces by port
   */
  void contribute(Map<Slot, Integer> marks, Map<Integer, String> interfaces) {
    marks.forEach(
        (slot, mark) -> {
          if (slot.ingress() != null) {
            select(slot.ingress(), stamps.get(slot.history()), slot, mark);
          }
          stamp(slot.port(), mark);
        });
    marks.forEach(
        (slot, mark) -> {
          if (slot.ingress() == null) {
            selectOrigin(slot, mark, interfaces);
          }
        });
    // The next node would take a sender's own use of these values for a stamp.
    Set<NextHop> domain = nextHopsByHistory(Mic.NO_PORT).getOrDefault(0, Set.of());
    if (!domain.isEmpty()) {
      stamps.forEach(stamp -> leaving(domain, null, stamp, 0));
    }
  }

  private void selectOrigin(Slot origin, int mark, Map<Integer, String> interfaces) {
    interfaces.forEach(
        (port, name) -> {
          if (!origin.network().differsFromOrigin(port)) {
            select(name, stamps.get(0), origin, mark);
          }
          // A stamp that selects no table is cleared all the same.
          for (int stamp : stamps) {
            if (!selected.contains(new Arrival(name, stamp))) {
              arriving(name, stamp, null, null);
            }
          }
          arriving(name, 0, null, null);
        });
    select(null, 0, origin, mark);
  }

  /** Marks packets for a table, but for those whose longest matching prefix it declines. */
  private void select(@Nullable String ingress, int dscp, Slot slot, int mark) {
    Set<Prefix> declined = plan.table(slot.network(), slot.state()).declined();
    Set<Prefix> run = new HashSet<>();
    List<Prefix> exceptions = longestFirstWithin(declined);
    for (int i = 0; i < exceptions.size(); i++) {
      boolean unmarked = declined.contains(exceptions.get(i));
      run.add(exceptions.get(i));
      if (i + 1 == exceptions.size() || declined.contains(exceptions.get(i + 1)) != unmarked) {
        arriving(ingress, dscp, run, unmarked ? null : mark);
        run = new HashSet<>();
      }
    }
    arriving(ingress, dscp, null, mark);
    selected.add(new Arrival(ingress, dscp));
  }

  /** The given prefixes and the domain's prefixes inside them. */
  private List<Prefix> longestFirstWithin(Set<Prefix> outer) {
    if (outer.isEmpty()) {
      return List.of();
    }
    Set<Integer> lengths = new TreeSet<>();
    outer.forEach(prefix -> lengths.add(prefix.length()));
    List<Prefix> found = new ArrayList<>();
    for (Destination destination : plan.view().destinations()) {
      for (Scope scope : destination.scopes()) {
        Prefix prefix = scope.destination();
        if (lengths.stream()
            .filter(length -> length <= prefix.length())
            .anyMatch(
                length -> outer.contains(new Prefix(prefix.network().masked(length), length)))) {
          found.add(prefix);
        }
      }
    }
    found.sort(Comparator.comparingInt(Prefix::length).reversed().thenComparing(outer::contains));
    return found;
  }

  private void stamp(int in, int mark) {
    nextHopsByHistory(in).forEach((history, hops) -> leaving(hops, mark, 0, stamps.get(history)));
  }

  private Map<Integer, Set<NextHop>> nextHopsByHistory(int in) {
    Ports ports = plan.mic().ports();
    int self = plan.view().self();
    Map<Integer, Set<NextHop>> hops = new TreeMap<>();
    for (int arc = ports.firstArc(ports.first(self));
        arc < ports.firstArc(ports.end(self));
        arc++) {
      for (boolean v6 : plan.v6() ? List.of(false, true) : List.of(false)) {
        NextHop hop = forwarding.nextHop(ports.arc(arc), v6);
        if (hop != null) {
          int history = plan.configured().history(in, arc);
          hops.computeIfAbsent(history, absent -> new HashSet<>()).add(hop);
        }
      }
    }
    return hops;
  }

  private void arriving(
      @Nullable String ingress, int dscp, @Nullable Set<Prefix> to, @Nullable Integer mark) {
    forwarding.edit(
        new PacketEdit(PacketEdit.Hook.ARRIVING, ingress, null, null, null, dscp, to, 0, mark));
  }

  private void leaving(Set<NextHop> hops, @Nullable Integer mark, int dscp, int newDscp) {
    forwarding.edit(
        new PacketEdit(PacketEdit.Hook.LEAVING, null, null, hops, mark, dscp, null, newDscp, null));
  }
}
