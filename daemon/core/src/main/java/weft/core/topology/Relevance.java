package weft.core.topology;

import static weft.core.graph.ShortestPaths.UNUSABLE;

import java.util.function.ToLongFunction;
import weft.core.graph.Arc;
import weft.core.graph.Graph;
import weft.core.graph.ShortestPaths;
import weft.core.mode.MeshView;
import weft.core.net.LinkMetrics;
import weft.core.wire.Advert;

/**
 * Tells whether new figures for a node's own links can move any node's route under an additive
 * metric. They cannot if a link is the only way, since every path across it changes alike. Nor can
 * they if a detour is cheaper both before and after, since then no shortest path has the link.
 */
public final class Relevance {
  private Relevance() {}

  /**
   * Both advertisements have the same links. Any figure but loss counts as relevant, since it is
   * advertised only where the mode or the operator has asked for it.
   */
  public static boolean movesRoutes(
      Views views, ToLongFunction<Arc> metric, Advert told, Advert wanted) {
    for (int i = 0; i < told.links().size(); i++) {
      Advert.Link before = told.links().get(i);
      Advert.Link after = wanted.links().get(i);
      if (!before.equals(after)
          && (!sameButForLoss(before, after)
              || moves(views.mode(), metric, after)
              || moves(views.mesh(), Arc::etxCost, after)
              || moves(views.v6(), Arc::etxCost, after))) {
        return true;
      }
    }
    return !told.radios().equals(wanted.radios());
  }

  private static boolean sameButForLoss(Advert.Link before, Advert.Link after) {
    LinkMetrics old = before.metrics();
    LinkMetrics now = after.metrics();
    return before.quality().layout() == after.quality().layout()
        && now.equals(
            new LinkMetrics(
                now.lq(),
                now.nlq(),
                old.costPercent(),
                old.rateBps(),
                old.rttMicros(),
                old.loadBps()));
  }

  private static boolean moves(MeshView view, ToLongFunction<Arc> metric, Advert.Link link) {
    Graph graph = view.graph();
    int far = graph.indexOf(link.neighbor());
    for (Arc arc : graph.from(view.self())) {
      if (arc.to() == far && arc.fromRadio().id() == link.radio()) {
        ShortestPaths without =
            new ShortestPaths(
                graph,
                view.self(),
                other ->
                    other.to() == far && other.equals(arc) ? UNUSABLE : metric.applyAsLong(other));
        Arc changed =
            new Arc(
                arc.from(),
                far,
                arc.fromRadio(),
                arc.toRadio(),
                link.metrics(),
                arc.reverse(),
                link.quality().cost());
        return without.cost(far) == UNUSABLE
            ? announcedOnBothSides(view, without)
            : Math.min(metric.applyAsLong(arc), metric.applyAsLong(changed)) <= without.cost(far);
      }
    }
    return false;
  }

  private static boolean announcedOnBothSides(MeshView view, ShortestPaths near) {
    return view.destinations().stream()
        .anyMatch(
            destination ->
                destination.nodes().stream()
                        .map(node -> near.cost(node) == UNUSABLE)
                        .distinct()
                        .count()
                    > 1);
  }
}
