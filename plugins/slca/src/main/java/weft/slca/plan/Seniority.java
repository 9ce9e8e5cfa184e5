package weft.slca.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import weft.core.graph.Arc;
import weft.core.graph.Graph;
import weft.core.net.Prefix;
import weft.slca.bulletin.Bulletin;
import weft.slca.bulletin.Demand;

/**
 * The destinations that have best-effort traffic, the oldest traffic first. Each is routed on the
 * load of those before it. So nothing flees its own load, and of two that share a link only the
 * younger makes way: no cycle of moves can form.
 */
final class Seniority {
  /** Each costs one more tree. The load of younger destinations counts for nobody. */
  static final int MAX_DESTINATIONS = 64;

  private final Graph graph;
  private final List<Prefix> order;
  private final Map<Prefix, List<Sent>> byDestination = new HashMap<>();
  private final List<Sent> excess = new ArrayList<>();

  private record Sent(int node, Bulletin.Load load) {}

  Seniority(Graph graph, Demand demand) {
    this.graph = graph;
    order =
        demand.seniority().entrySet().stream()
            .sorted(
                Map.Entry.<Prefix, Long>comparingByValue()
                    .thenComparing(Map.Entry.comparingByKey()))
            .limit(MAX_DESTINATIONS)
            .map(Map.Entry::getKey)
            .toList();
    for (int node = 0; node < demand.bulletins().size(); node++) {
      for (Bulletin.Load load : demand.bulletins().get(node).loads()) {
        Prefix destination = load.destination();
        List<Sent> list =
            destination == null
                ? excess
                : byDestination.computeIfAbsent(destination, absent -> new ArrayList<>());
        list.add(new Sent(node, load));
      }
    }
  }

  List<Prefix> order() {
    return order;
  }

  /** Enters what reserved flows send beyond their rates, which all best effort avoids. */
  void enterExcess(Residuals residuals) {
    enter(excess, residuals);
  }

  void enterLoad(Prefix destination, Residuals residuals) {
    enter(byDestination.getOrDefault(destination, List.of()), residuals);
  }

  private void enter(List<Sent> loads, Residuals residuals) {
    for (Sent sent : loads) {
      Arc arc = sent.load().exit().arc(graph, sent.node());
      if (arc != null) {
        residuals.load(arc, sent.load().bitsPerSecond());
      }
    }
  }
}
