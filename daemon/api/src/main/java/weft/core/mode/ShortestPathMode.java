package weft.core.mode;

import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.ForwardingState;
import weft.core.graph.Arc;
import weft.core.graph.Destination;
import weft.core.graph.ParallelLinks;
import weft.core.graph.ShortestPaths;
import weft.core.net.Address;
import weft.core.net.LinkMetrics;
import weft.core.net.Scope;
import weft.core.report.Report;
import weft.core.report.Request;

/** Routing by the sum of one cost per arc: all that a simple link-state mode needs. */
public final class ShortestPathMode implements Mode {
  private final Metric metric;
  private @Nullable MeshView view;

  /**
   * An additive metric.
   *
   * @param cost of an arc, at least 1
   * @param perUnit the cost that people read as 1
   */
  public record Metric(String unit, long perUnit, ToLongFunction<Arc> cost) {
    /** The metric that olsrd uses, and every mode outside its domain. */
    public static final Metric ETX = new Metric("ETX", LinkMetrics.ETX_ONE, Arc::etxCost);
  }

  public ShortestPathMode(Metric metric) {
    this.metric = metric;
  }

  public Metric metric() {
    return metric;
  }

  /** The setup of a mode that has nothing but its traits and its metric. */
  public static ModePlugin.Setup setup(Traits traits, Metric metric) {
    return new ModePlugin.Setup() {
      @Override
      public Traits traits() {
        return traits;
      }

      @Override
      public Mode start(ModeHost host) {
        return new ShortestPathMode(metric);
      }
    };
  }

  @Override
  public void meshChanged(MeshView changed) {
    view = changed;
  }

  /** Routes every prefix of the view that has no base route yet. */
  @Override
  public void contribute(Forwarding forwarding) {
    MeshView mesh = view;
    if (mesh == null) {
      return;
    }
    ShortestPaths paths = null;
    for (Destination destination : mesh.destinations()) {
      for (Scope scope : destination.scopes()) {
        if (forwarding.hasRoute(ForwardingState.BASE, scope) || mesh.isLocal(destination)) {
          continue;
        }
        if (paths == null) {
          paths = new ShortestPaths(mesh.graph(), mesh.self(), costs(mesh));
        }
        Arc first = paths.firstArc(paths.nearest(destination));
        if (first != null) {
          forwarding.route(ForwardingState.BASE, scope, first);
        }
      }
    }
  }

  /** ETX cannot tell parallel links apart by their channels, so a node that has any is helped. */
  private ToLongFunction<Arc> costs(MeshView mesh) {
    List<Arc> own = mesh.graph().from(mesh.self());
    boolean parallel = own.stream().mapToInt(Arc::to).distinct().count() < own.size();
    return parallel && metric.equals(Metric.ETX) ? ParallelLinks.etx(mesh.graph()) : metric.cost();
  }

  @Override
  public void explain(Address address, Request request, Report report) {
    MeshView mesh = view;
    if (mesh != null) {
      report.later(same -> explain(mesh, address, same));
    }
  }

  private void explain(MeshView mesh, Address address, Report report) {
    Destination destination = mesh.match(address).orElseThrow().destination();
    report.facts().put("metric", metric.unit());
    List<Arc> best = list(mesh, destination, costs(mesh), report, "path", "cost");
    if (!best.isEmpty()) {
      ToLongFunction<Arc> avoiding =
          arc -> arc.equals(best.get(0)) ? ShortestPaths.UNUSABLE : metric.cost().applyAsLong(arc);
      list(mesh, destination, avoiding, report, "runnerUp", "runnerUpCost");
    }
  }

  private List<Arc> list(
      MeshView mesh,
      Destination destination,
      ToLongFunction<Arc> cost,
      Report report,
      String table,
      String totalKey) {
    ShortestPaths paths = new ShortestPaths(mesh.graph(), mesh.self(), cost);
    int nearest = paths.nearest(destination);
    List<Arc> path = paths.path(nearest);
    report.facts().put(totalKey, path.isEmpty() ? null : inUnits(paths.cost(nearest)));
    report.table(table);
    for (Arc arc : path) {
      mesh.describe(arc, report.addRow(table)).put("cost", inUnits(cost.applyAsLong(arc)));
    }
    return path;
  }

  private double inUnits(long cost) {
    return (double) cost / metric.perUnit();
  }
}
