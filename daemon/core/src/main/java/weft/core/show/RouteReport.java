package weft.core.show;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.Flow;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.Rule;
import weft.core.forwarding.Target;
import weft.core.graph.Arc;
import weft.core.graph.Destination;
import weft.core.graph.ShortestPaths;
import weft.core.graph.Vertex;
import weft.core.mode.MeshView;
import weft.core.net.Scope;
import weft.core.report.Report;
import weft.core.report.Row;
import weft.core.topology.Views;

/** The forwarding state as tables: a row per next hop of each route, and a row per rule. */
public final class RouteReport {
  private RouteReport() {}

  /** The node that a prefix leads to, and how far it is by ETX, whatever the mode. */
  private record Origin(Vertex node, long cost, int hops) {}

  private record Route(int number, String table, Scope scope, Target target) {}

  public static Report of(ForwardingState state, Views views) {
    Report report = new Report();
    report.table("routes", () -> routes(state, views));
    report.table(
        "rules",
        () ->
            state.rules().stream()
                .sorted(Comparator.comparingInt(Rule::rank))
                .map(rule -> rule(rule, state)));
    return report;
  }

  private static Stream<Row> routes(ForwardingState state, Views views) {
    Map<Scope, Origin> origins = new HashMap<>();
    addOrigins(views.mesh(), origins);
    addOrigins(views.v6(), origins);
    List<Route> routes = new ArrayList<>();
    state
        .tables()
        .forEach(
            (number, table) ->
                table
                    .routes()
                    .forEach(
                        (scope, target) ->
                            routes.add(new Route(number, table.name(), scope, target))));
    routes.sort(Comparator.comparingInt(Route::number).thenComparing(Route::scope));
    return routes.stream()
        .flatMap(route -> rows(route, origins.get(route.scope()), state).stream());
  }

  private static List<Row> rows(Route route, @Nullable Origin origin, ForwardingState state) {
    List<Row> rows = new ArrayList<>();
    addTarget(
        route.target(),
        state,
        () -> {
          Row row =
              new Row()
                  .put("table", route.table())
                  .detail("tableNumber", route.number())
                  .put("destination", route.scope());
          rows.add(row);
          return row;
        });
    rows.forEach(row -> addOrigin(origin, row));
    return rows;
  }

  private static void addOrigins(MeshView view, Map<Scope, Origin> origins) {
    ShortestPaths paths = new ShortestPaths(view.graph(), view.self(), Arc::etxCost);
    for (Destination destination : view.destinations()) {
      int nearest = paths.nearest(destination);
      Origin origin =
          new Origin(view.graph().vertex(nearest), paths.cost(nearest), paths.path(nearest).size());
      destination.scopes().forEach(scope -> origins.put(scope, origin));
    }
  }

  private static void addOrigin(@Nullable Origin origin, Row row) {
    if (origin != null) {
      row.node("announcer", origin.node().id(), origin.node().name())
          .put("leastEtx", LinkReports.inEtx(origin.cost()))
          .detail("leastEtxHops", origin.hops());
    }
  }

  private static void addTarget(Target target, ForwardingState state, Supplier<Row> rows) {
    if (target instanceof Target.Via via) {
      via.hops().forEach(hop -> addHop(hop, via.hops().size() > 1, rows.get()));
      via.backups().forEach(hop -> addHop(hop, false, rows.get()).put("backup", true));
    } else if (target instanceof Target.ViaGroup via) {
      ForwardingState.Group group = Objects.requireNonNull(state.groups().get(via.group()));
      group.hops().forEach(hop -> addHop(hop, true, rows.get()).put("group", via.group()));
    } else {
      rows.get().put("action", target);
    }
  }

  private static Row addHop(NextHop hop, boolean weighted, Row row) {
    return row.put("via", hop.gateway())
        .put("interface", hop.interfaceName())
        .put("weight", weighted ? hop.weight() : null);
  }

  private static Row rule(Rule rule, ForwardingState state) {
    Flow flow = rule.flow();
    return new Row()
        .put("rank", rule.rank())
        .put("ingress", rule.ingress())
        .put("from", flow.from())
        .put("to", flow.to())
        .put("protocol", unlessZero(flow.protocol()))
        .put("sourcePort", unlessZero(flow.sourcePort()))
        .put("destinationPort", unlessZero(flow.destinationPort()))
        .put("mark", unlessZero(rule.mark()))
        .put("table", Objects.requireNonNull(state.tables().get(rule.table())).name());
  }

  private static @Nullable Integer unlessZero(int value) {
    return value == 0 ? null : value;
  }
}
