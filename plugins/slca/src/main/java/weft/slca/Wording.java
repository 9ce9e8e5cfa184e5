package weft.slca;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import weft.core.graph.Arc;
import weft.core.graph.Graph;
import weft.core.mode.MeshView;
import weft.core.net.Address;
import weft.core.net.Rate;
import weft.core.report.Row;
import weft.slca.plan.Grant;
import weft.slca.plan.Plan;
import weft.slca.reservation.Conversation;
import weft.slca.reservation.Reservation;
import weft.slca.reservation.Terms;

/** How answers and notices speak of a reservation. */
final class Wording {
  private Wording() {}

  /** Fills a row with what all nodes know of a reservation. */
  static Row describe(Plan plan, Grant grant, Row row) {
    Graph graph = plan.view().graph();
    Reservation reservation = grant.reservation();
    Conversation conversation = reservation.conversation();
    Terms terms = reservation.terms();
    Address originator = reservation.key().originator();
    Arc bottleneck = grant.bottleneck();
    return row.put("id", reservation.key())
        .put("originator", originator, "by", name(graph, originator))
        .put("flow", conversation)
        .detail("from", conversation.from())
        .detail("to", conversation.to())
        .detail("proto", conversation.protocol())
        .detail("sport", conversation.sourcePort() == 0 ? null : conversation.sourcePort())
        .detail(
            "dport", conversation.destinationPort() == 0 ? null : conversation.destinationPort())
        .rate("rate", terms.rate())
        .put("priority", terms.priority())
        .detail("logicalTime", reservation.logicalTime())
        .detail("idleSeconds", terms.idleSeconds() == 0 ? null : terms.idleSeconds())
        .put("state", grant.state())
        .put("path", ids(graph, grant.nodes()), "path", names(graph, grant.nodes()))
        .detail(
            "bottleneck",
            bottleneck == null ? null : ids(graph, List.of(bottleneck.from(), bottleneck.to())))
        .detail("availableBps", bottleneck == null ? null : grant.freeBps());
  }

  /** Whether the bandwidth is there, and if not, why. */
  static String verdict(Plan plan, Grant grant) {
    return switch (grant.state()) {
      case ACTIVE -> "it fits; " + narrowest(plan, grant, "the narrowest link, ", ", has ");
      case DEGRADED -> narrowest(plan, grant, "the bottleneck, ", ", has only ");
      case NO_PATH -> noPath(plan, grant.reservation().conversation());
      case DUPLICATE -> "an earlier reservation covers the same flow";
      case OVER_LIMIT -> "the mesh serves no more reservations (slca.max-reservations)";
    };
  }

  /** A node's name, or its address if it has none. */
  static String name(Graph graph, Address node) {
    int index = graph.indexOf(node);
    return index < 0 || graph.vertex(index).name().isEmpty()
        ? node.toString()
        : graph.vertex(index).name();
  }

  private static String narrowest(Plan plan, Grant grant, String before, String after) {
    Arc arc = Objects.requireNonNull(grant.bottleneck());
    boolean unknown = arc.metrics().rateBps() == 0 || arc.reverse().rateBps() == 0;
    return before
        + names(plan.view().graph(), List.of(arc.from(), arc.to()))
        + after
        + new Rate(grant.freeBps())
        + " available"
        + (unknown ? " until its rate is measured" : "");
  }

  private static String noPath(Plan plan, Conversation conversation) {
    List<List<Integer>> ends = new ArrayList<>();
    for (Conversation side : List.of(conversation.reversed(), conversation)) {
      Optional<MeshView.Match> match = plan.announcements().find(side.to(), side.from());
      if (match.isEmpty()) {
        return side.to() + " is unknown: no reachable node in mode slca announces it";
      }
      ends.add(match.get().destination().nodes());
    }
    return Collections.disjoint(ends.get(0), ends.get(1))
        ? "no path between the ends carries IPv6"
        : "both ends are at the same node, so the flow crosses no mesh link";
  }

  private static List<Address> ids(Graph graph, List<Integer> nodes) {
    return nodes.stream().map(node -> graph.vertex(node).id()).toList();
  }

  private static String names(Graph graph, List<Integer> nodes) {
    return nodes.isEmpty()
        ? "-"
        : ids(graph, nodes).stream().map(id -> name(graph, id)).collect(Collectors.joining(" > "));
  }
}
