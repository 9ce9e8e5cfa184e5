package weft.linux.route;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.Target;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.net.Scope;

/** Works out the kernel routes for a forwarding state, among the routes that the host has. */
final class RoutePlan {
  private final Layout layout;
  private final ForwardingState state;
  private final Devices devices;
  private final List<ForeignRoute> foreign;
  private final Map<Integer, Integer> groupIds;
  private final Map<Target, List<Route>> ipv4 = new HashMap<>();
  private final Map<Target, List<Route>> ipv6 = new HashMap<>();
  private final Tables tables = new Tables();
  private boolean sourceSpecific;

  /** A group without a nexthop object in {@code groupIds} becomes plain multipath routes. */
  static Tables of(
      Layout layout,
      ForwardingState state,
      Devices devices,
      List<ForeignRoute> foreign,
      Map<Integer, Integer> groupIds) {
    return new RoutePlan(layout, state, devices, foreign, groupIds).plan();
  }

  private RoutePlan(
      Layout layout,
      ForwardingState state,
      Devices devices,
      List<ForeignRoute> foreign,
      Map<Integer, Integer> groupIds) {
    this.layout = layout;
    this.state = state;
    this.devices = devices;
    this.foreign = foreign;
    this.groupIds = groupIds;
  }

  private Tables plan() {
    state.tables().forEach((number, table) -> fill(layout.table(number), table.routes()));
    Map<Scope, List<Route>> base = tables.table(layout.baseTable());
    for (int number : state.tables().keySet()) {
      if (number != ForwardingState.BASE) {
        yieldToHost(layout.table(number), base.keySet());
      }
    }
    if (layout.defaultTable() != layout.baseTable()) {
      moveDefaultRoutes(base);
    }
    if (layout.baseTable() != Layout.MAIN_TABLE) {
      yieldToHost(layout.baseTable(), Set.of());
    }
    if (sourceSpecific || foreign.stream().anyMatch(route -> route.scope().source() != null)) {
      for (int number : state.tables().keySet()) {
        uncoverPlainRoutes(tables.table(layout.table(number)), state.routes(number));
      }
    }
    stepAroundForeignRoutes();
    return tables;
  }

  /** Under rules of the operator's own, those say whether the host's routes come first. */
  private void moveDefaultRoutes(Map<Scope, List<Route>> base) {
    Map<Scope, List<Route>> defaults = tables.table(layout.defaultTable());
    for (Scope scope : List.copyOf(base.keySet())) {
      if (scope.destination().length() == 0) {
        defaults.put(scope, base.remove(scope));
      }
    }
    if (layout.baseRule() && layout.defaultTable() != Layout.MAIN_TABLE) {
      yieldToHost(
          layout.defaultTable(),
          layout.baseTable() == Layout.MAIN_TABLE ? base.keySet() : Set.of());
    }
  }

  private void fill(int number, Map<Scope, Target> wanted) {
    Map<Scope, List<Route>> table = tables.newTable(number, wanted.size());
    List<Prefix> captured = new ArrayList<>();
    wanted.forEach(
        (scope, target) -> {
          put(table, scope, target);
          if (target == Target.Local.CAPTURE && scope.destination().length() > 0) {
            captured.add(scope.destination());
          }
        });
    // A mesh interface's own subnet would hide the capture route, though most of it is not on-link.
    for (Prefix prefix : captured) {
      for (ForeignRoute route : foreign) {
        Prefix subnet = route.scope().destination();
        if (route.connected() && devices.inMesh(route.index()) && prefix.contains(subnet)) {
          for (Prefix half : halves(subnet)) {
            if (!table.containsKey(Scope.of(half))) {
              put(table, Scope.of(half), Target.Local.CAPTURE);
            }
          }
        }
      }
    }
  }

  private void put(Map<Scope, List<Route>> table, Scope scope, Target target) {
    List<Route> routes;
    if (target == Target.Local.CAPTURE || scope.source() != null) {
      sourceSpecific |= scope.source() != null;
      routes = routes(scope, target);
    } else {
      Map<Target, List<Route>> known = scope.v6() ? ipv6 : ipv4;
      routes = known.get(target);
      if (routes == null) {
        routes = routes(scope, target);
        known.put(target, routes);
      }
    }
    if (!routes.isEmpty()) {
      table.put(scope, routes);
    }
  }

  private List<Route> routes(Scope scope, Target target) {
    List<Route> routes = new ArrayList<>(1);
    if (target instanceof Target.Via via) {
      addVia(routes, scope, via.hops(), 0);
      for (NextHop backup : via.backups()) {
        addVia(routes, scope, List.of(backup), 0);
      }
    } else if (target instanceof Target.ViaGroup via) {
      ForwardingState.Group group = state.groups().get(via.group());
      // The kernel refuses nexthop objects on source-specific routes.
      int id = scope.source() == null ? groupIds.getOrDefault(via.group(), 0) : 0;
      addVia(routes, scope, group == null ? List.of() : group.hops(), id);
    } else if (target == Target.Local.UNREACHABLE) {
      routes.add(Route.of(layout.metric(), Route.UNREACHABLE));
    } else if (devices.captureIndex() != 0) {
      List<Hop> device = List.of(new Hop(devices.captureIndex(), null, 1));
      Address source = devices.captureSource(scope.destination());
      routes.add(new Route(layout.metric(), Route.UNICAST, device, 0, source));
    }
    return List.copyOf(routes);
  }

  private void addVia(List<Route> routes, Scope scope, List<NextHop> wanted, int nexthopId) {
    List<Hop> hops = devices.resolve(wanted);
    if (!hops.isEmpty()) {
      routes.add(
          new Route(
              layout.metric() + routes.size(),
              Route.UNICAST,
              nexthopId == 0 ? hops : List.of(),
              nexthopId,
              scope.v6() ? null : devices.source(hops)));
    }
  }

  /**
   * Makes a table that is consulted before main give up wherever another route would win in one
   * table: a longer prefix of the host or the base table, or the host's route to the same prefix.
   */
  private void yieldToHost(int number, Set<Scope> base) {
    Map<Scope, List<Route>> table = tables.table(number);
    List<Route> giveUp = List.of(Route.of(layout.metric(), Route.THROW));
    Coverage coverage = new Coverage(table.keySet());
    for (ForeignRoute route : foreign) {
      boolean hosts = route.table() == Layout.MAIN_TABLE || route.table() == layout.baseTable();
      if (hosts && route.table() != number) {
        boolean wins =
            table.containsKey(route.scope())
                ? Integer.compareUnsigned(route.metric(), layout.metric()) <= 0
                : coverage.covers(route.scope().destination());
        if (wins) {
          table.put(route.scope(), giveUp);
        }
      }
    }
    if (!coverage.isEmpty()) {
      for (Scope scope : base) {
        if (!table.containsKey(scope) && coverage.covers(scope.destination())) {
          table.put(scope, giveUp);
        }
      }
    }
  }

  /**
   * Once a prefix other than the default has a source-specific route, Linux no longer finds its
   * plain route. Two routes that each take half of all sources stand in for it.
   */
  private void uncoverPlainRoutes(Map<Scope, List<Route>> table, Map<Scope, Target> wanted) {
    Set<Prefix> specific = new HashSet<>();
    for (Scope scope : table.keySet()) {
      if (scope.source() != null && scope.destination().length() > 0) {
        specific.add(scope.destination());
      }
    }
    for (Prefix destination : specific) {
      List<Route> plain = table.get(Scope.of(destination));
      if (plain != null) {
        for (Prefix sources : halves(Prefix.all(true))) {
          Scope half = new Scope(destination, sources);
          Target target = plain.get(0).nexthopId() == 0 ? null : wanted.get(Scope.of(destination));
          table.putIfAbsent(half, target == null ? plain : routes(half, target));
        }
      }
    }
  }

  /** A write at the prefix and metric of somebody's route would replace it, or merge with it. */
  private void stepAroundForeignRoutes() {
    Tables taken = new Tables();
    List<ForeignRoute> rivals = new ArrayList<>();
    for (ForeignRoute route : foreign) {
      if (!tables.routes(route.table(), route.scope()).isEmpty()) {
        taken.add(new Entry(route.table(), route.scope(), Route.of(route.metric(), 0)));
        rivals.add(route);
      }
    }
    for (ForeignRoute rival : rivals) {
      List<Route> moved = new ArrayList<>();
      int metric = layout.metric();
      for (Route route : tables.routes(rival.table(), rival.scope())) {
        while (taken.occupant(new Entry(rival.table(), rival.scope(), route.at(metric))) != null) {
          metric++;
        }
        moved.add(route.at(metric++));
      }
      tables.table(rival.table()).put(rival.scope(), List.copyOf(moved));
    }
  }

  /** None for a host prefix. */
  private static List<Prefix> halves(Prefix whole) {
    int length = whole.length();
    if (length == whole.network().bitLength()) {
      return List.of();
    }
    byte[] upper = whole.network().toBytes();
    upper[length / 8] |= (byte) (0x80 >> (length % 8));
    return List.of(
        new Prefix(whole.network(), length + 1), new Prefix(Address.of(upper), length + 1));
  }
}
