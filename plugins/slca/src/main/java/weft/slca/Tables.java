package weft.slca;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.Flow;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.PacketEdit;
import weft.core.forwarding.Rule;
import weft.core.graph.Arc;
import weft.core.graph.Graph;
import weft.core.mode.Forwarding;
import weft.core.mode.MeshView;
import weft.core.net.Address;
import weft.core.net.DrawnId;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.slca.bulletin.Exit;
import weft.slca.load.Meters;
import weft.slca.load.Outflow;
import weft.slca.plan.Plan;
import weft.slca.reservation.Reservation;

/** Turns a plan into routes, rules, edits and meters. */
final class Tables {
  private final Supplier<List<Scope>> own;
  private final Meters meters;

  /** A reservation keeps its table while it passes here, so that others' rules stay untouched. */
  private final Map<Reservation.Key, Integer> numbers = new HashMap<>();

  /** {@code own} gives this node's addresses and prefixes. */
  Tables(Supplier<List<Scope>> own, Meters meters) {
    this.own = own;
    this.meters = meters;
  }

  /** Links that have left the newest view are skipped; the next plan is on its way. */
  void contribute(Plan plan, MeshView newest, SlcaSettings settings, Forwarding forwarding) {
    IdentityHashMap<Arc, Arc> current = new IdentityHashMap<>();
    Graph graph = plan.view().graph();
    for (Arc arc : graph.from(plan.view().self())) {
      current.put(arc, Exit.of(graph, arc).arc(newest.graph(), newest.self()));
    }
    NavigableMap<Prefix, Outflow> destinations = new TreeMap<>();
    plan.bestEffort()
        .forEach(
            (scope, planned) -> {
              Arc arc = current.get(planned);
              NextHop hop = arc == null ? null : forwarding.nextHop(arc, scope.v6());
              if (arc != null && hop != null && !DrawnId.is(scope)) {
                forwarding.route(ForwardingState.BASE, scope, arc);
                destinations.put(
                    scope.destination(),
                    outflow(Outflow.towards(scope.destination()), null, newest, arc, hop));
              }
            });
    numbers
        .keySet()
        .retainAll(
            plan.legs().stream().map(leg -> leg.reservation().key()).collect(Collectors.toSet()));
    List<Outflow> legs = new ArrayList<>();
    for (Plan.Leg leg : plan.legs()) {
      Arc arc = current.get(leg.onward().get(0));
      NextHop hop = arc == null ? null : forwarding.nextHop(arc, leg.scope().v6());
      if (arc != null && hop != null) {
        steer(leg, arc, forwarding);
        if (leg.first() && settings.dscp() != 0) {
          favour(leg, settings.dscp(), forwarding);
        }
        legs.add(outflow(leg.flow(), leg.reservation(), newest, arc, hop));
      }
    }
    int maxPrefixMeters = settings.policy().maxLoadPercent() == 0 ? 0 : settings.meters();
    meters.install(legs, destinations, maxPrefixMeters, forwarding);
  }

  private void steer(Plan.Leg leg, Arc arc, Forwarding forwarding) {
    int table = table(leg.reservation().key());
    Flow flow = leg.flow();
    forwarding.table(table, "reservation " + leg.reservation().key());
    forwarding.route(table, leg.scope(), arc);
    forwarding.rule(new Rule(leg.rank(), flow, null, 0, table));
    if (own.get().contains(Scope.of(flow.from()))) {
      // An unbound, unconnected socket has no source address yet when its route is looked up.
      Flow unbound =
          new Flow(
              Prefix.host(Address.ANY),
              flow.to(),
              flow.protocol(),
              flow.sourcePort(),
              flow.destinationPort());
      forwarding.rule(new Rule(leg.rank(), unbound, PacketEdit.LOCAL, 0, table));
    }
  }

  /**
   * Only the path's first node marks, since a relay would give a second allowance to what the first
   * left out. The legs come by rank, and a flow's excess must not draw on a wider reservation.
   */
  private static void favour(Plan.Leg leg, int dscp, Forwarding forwarding) {
    forwarding.edit(PacketEdit.raiseDscp(leg.flow(), leg.reservation().terms().rate(), dscp));
    forwarding.edit(PacketEdit.spare(leg.flow()));
  }

  private int table(Reservation.Key key) {
    Integer known = numbers.get(key);
    if (known != null) {
      return known;
    }
    BitSet taken = new BitSet();
    numbers.values().forEach(taken::set);
    int free = taken.nextClearBit(1);
    numbers.put(key, free);
    return free;
  }

  private static Outflow outflow(
      Flow flow, @Nullable Reservation reservation, MeshView view, Arc arc, NextHop hop) {
    return new Outflow(
        flow, reservation, Exit.of(view.graph(), arc), hop, arc.metrics().effectiveRateBps());
  }
}
