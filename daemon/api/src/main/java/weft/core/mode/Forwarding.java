package weft.core.mode;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.Flow;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.PacketEdit;
import weft.core.forwarding.Rule;
import weft.core.forwarding.Target;
import weft.core.graph.Arc;
import weft.core.graph.Destination;
import weft.core.net.Address;
import weft.core.net.DrawnId;
import weft.core.net.Prefix;
import weft.core.net.Scope;

/** A forwarding state under construction. */
public final class Forwarding {
  private Function<Arc, @Nullable NextHop> firstHops;
  private final Map<Integer, ForwardingState.Table> tables = new TreeMap<>();
  private final List<Rule> rules = new ArrayList<>();
  private final Map<Integer, ForwardingState.Group> groups = new TreeMap<>();
  private final List<PacketEdit> edits = new ArrayList<>();
  private final Map<Integer, Flow> meters = new TreeMap<>();
  private final Map<Scope, Set<NextHop>> standby = new HashMap<>();
  private final List<Prefix> watched = new ArrayList<>();
  private final IdentityHashMap<Arc, Target> v4Targets = new IdentityHashMap<>();
  private final Set<Integer> spareGroups = new HashSet<>();

  /**
   * {@code firstHops} gives the next hop for IPv4 of an arc from this node, while its link is up.
   */
  public Forwarding(Function<Arc, @Nullable NextHop> firstHops) {
    this.firstHops = firstHops;
    table(ForwardingState.BASE, "main");
  }

  /** Goes on with the arcs of another graph. */
  public void switchGraph(Function<Arc, @Nullable NextHop> otherFirstHops) {
    firstHops = otherFirstHops;
  }

  /** Declares a table, or renames it. Policy tables are numbered from 1. */
  public void table(int table, String name) {
    ForwardingState.Table old = tables.get(table);
    tables.put(
        table, new ForwardingState.Table(name, old == null ? new HashMap<>() : old.routes()));
  }

  /** The next hop of an arc that leaves this node; null if its link has just gone. */
  public @Nullable NextHop nextHop(Arc arc, boolean v6) {
    NextHop hop = firstHops.apply(arc);
    if (hop == null || !v6 || hop.gateway().v6()) {
      return hop;
    }
    Address linkLocal = arc.toRadio().linkLocal();
    return linkLocal == null ? null : new NextHop(hop.interfaceName(), linkLocal);
  }

  /** Routes all of a destination's prefixes, in either family, over an arc from this node. */
  public void route(int table, Destination destination, Arc first) {
    for (Scope scope : destination.scopes()) {
      route(table, scope, first);
    }
  }

  public void route(int table, Scope scope, Arc first) {
    Target target = scope.v6() ? null : v4Targets.get(first);
    if (target == null) {
      NextHop hop = nextHop(first, scope.v6());
      if (hop == null) {
        return;
      }
      target = new Target.Via(hop);
      if (!scope.v6()) {
        v4Targets.put(first, target);
      }
    }
    route(table, scope, target);
  }

  /** A drawn ID gets no route. It stays in the modes' views, so that all releases compute alike. */
  public void route(int table, Scope scope, Target target) {
    if (!DrawnId.is(scope)) {
      routes(table).put(scope, target);
    } else if (target instanceof Target.ViaGroup via) {
      spareGroups.add(via.group());
    }
  }

  /**
   * Names next hops that a base route may turn to at any moment. A route waits before it takes a
   * new next hop, until that is known to cause no loop; for these it is found out beforehand.
   */
  public void standby(Scope scope, Set<NextHop> hops) {
    standby.put(scope, hops);
  }

  /** All that {@link #standby(Scope, Set)} was told. */
  public Map<Scope, Set<NextHop>> standby() {
    return standby;
  }

  /** Whether a scope has a route, or needs none. */
  public boolean hasRoute(int table, Scope scope) {
    return DrawnId.is(scope) || routes(table).containsKey(scope);
  }

  public void rule(Rule rule) {
    rules.add(rule);
  }

  /** Declares a next-hop group; keep its number while its members change. */
  public void group(int number, ForwardingState.Group group) {
    groups.put(number, group);
  }

  public void edit(PacketEdit edit) {
    edits.add(edit);
  }

  /** Asks for a flow's bytes in every traffic sample. */
  public void meter(int number, Flow flow) {
    meters.put(number, flow);
  }

  /** Asks which addresses of a prefix are in use. */
  public void watch(Prefix prefix) {
    watched.add(prefix);
  }

  /** The finished state; this builder must not be used again. */
  public ForwardingState build(Set<String> silenced) {
    if (!spareGroups.isEmpty()) {
      tables.values().stream()
          .flatMap(table -> table.routes().values().stream())
          .filter(Target.ViaGroup.class::isInstance)
          .forEach(via -> spareGroups.remove(((Target.ViaGroup) via).group()));
      groups.keySet().removeAll(spareGroups);
    }
    return new ForwardingState(tables, rules, groups, edits, meters, watched, silenced);
  }

  private Map<Scope, Target> routes(int table) {
    ForwardingState.Table found = tables.get(table);
    if (found == null) {
      throw new IllegalArgumentException("table " + table + " is not declared");
    }
    return found.routes();
  }
}
