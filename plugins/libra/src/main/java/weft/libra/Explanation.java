package weft.libra;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.core.graph.Destination;
import weft.core.net.Address;
import weft.core.report.Report;

/** The answer to {@code weft explain}: the way that packets take, with each hop's IRU and CSC. */
final class Explanation {
  private final Plan plan;
  private final Mic mic;
  private final Destination destination;
  private final Report report;

  Explanation(Plan plan, Address address, Report report) {
    this.plan = plan;
    this.report = report;
    mic = plan.mic();
    destination = plan.view().match(address).orElseThrow().destination();
  }

  /**
   * Explains a packet with DSCP 0.
   *
   * @param interfaces this node's mesh interfaces by port
   * @param ingress the interface that it comes in on; null if it starts here
   */
  void write(Map<Integer, String> interfaces, @Nullable String ingress) {
    List<Slot> oneHop = Slot.all(plan.oneHop(), interfaces);
    Slot slot =
        oneHop.stream()
            .filter(candidate -> ingress != null && ingress.equals(candidate.ingress()))
            .findFirst()
            .orElse(oneHop.get(0));
    report.facts().put("metric", "MIC");
    if (plan.configured().twoHop() && (ingress == null || !interfaces.containsValue(ingress))) {
      Slot twoHop = Slot.all(plan.configured(), interfaces).get(0);
      Walks walks = search(twoHop, Walks.NONE);
      int end = walks.end(destination);
      if (end != Walks.NONE && !walks.revisits(end)) {
        slot = twoHop;
      } else if (end != Walks.NONE) {
        report.facts().put("note", "the two-hop form would visit a node twice, so it is not used");
      }
    }
    report
        .facts()
        .put("table", slot.name())
        .put("domainNodes", plan.view().graph().size())
        .put("minEttMs", mic.minEttNanos() / 1e6, "min ETT", millis(mic.minEttNanos()));
    List<Integer> best = list(slot, Walks.NONE, "path", "cost");
    if (!best.isEmpty()) {
      list(slot, best.get(0), "runnerUp", "runnerUpCost");
    }
  }

  private static String millis(long nanos) {
    return Weights.text(Math.round(nanos / 1e3)) + " ms";
  }

  private Walks search(Slot slot, int avoidedArc) {
    return new Walks(slot.network(), plan.view().self(), slot.state(), avoidedArc);
  }

  private List<Integer> list(Slot slot, int avoidedArc, String table, String totalKey) {
    Walks walks = search(slot, avoidedArc);
    int end = walks.end(destination);
    List<Integer> path = end == Walks.NONE ? List.of() : walks.path(end);
    VirtualNetwork network = slot.network();
    Ports ports = mic.ports();
    report.table(table);
    long total = 0;
    int state = slot.state();
    for (int arc : path) {
      int in = network.port(state);
      int out = ports.source(arc);
      long csc =
          mic.csc(network.before(state), in, out) + mic.surcharge(mic.turnTaking(in, out), arc);
      total += mic.iru(arc) + csc;
      plan.view()
          .describe(ports.arc(arc), report.addRow(table))
          .millis("ett", ports.arc(arc).balanced().ettNanos() / 1e6)
          .put("interferers", mic.interferers(arc))
          .millis("iru", mic.iru(arc) / 1e6)
          .put("csc", mic.scaled(csc))
          .put("cost", mic.scaled(mic.iru(arc) + csc));
      state = network.successor(in, arc);
    }
    report.facts().put(totalKey, path.isEmpty() ? null : mic.scaled(total));
    return path;
  }
}
