package weft.core.show;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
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

  public static Report of(ForwardingState state, Views views) {
    Map<Scope, Origin> origins = new HashMap<>();
    addOrigins(views.mesh(), origins);
    addOrigins(views.v6(), origins);
    Report report = new Report();
    List<Row> rows = report.table("routes");
    state
        .tables()
        .forEach(
            (number, table) ->
                new TreeMap<>(table.routes())
                    .forEach(
                        (scope, target) -> {
                          int first = rows.size();
                          addTarget(
                              target,
                              state,
                              () ->
                                  report
                                      .addRow("routes")
                                      .put("table", table.name())
                                      .detail("tableNumber", number)
                                      .put("destination", scope));
                          rows.subList(first, rows.size())
                              .forEach(row -> addOrigin(origins.get(scope), row));
                        }));
    report.table("rules");
    state.rules().stream()
        .sorted(Comparator.comparingInt(Rule::rank))
        .forEach(rule -> addRule(rule, state, report.addRow("rules")));
    return report;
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

  private static void addRule(Rule rule, ForwardingState state, Row row) {
    Flow flow = rule.flow();
    row.put("rank", rule.rank())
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
