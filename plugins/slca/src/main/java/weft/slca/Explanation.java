package weft.slca;

import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import weft.core.forwarding.Flow;
import weft.core.graph.Arc;
import weft.core.graph.Destination;
import weft.core.graph.ShortestPaths;
import weft.core.mode.MeshView;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.net.Rate;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.core.time.Nanos;
import weft.slca.load.Outflow;
import weft.slca.plan.Grant;
import weft.slca.plan.Plan;
import weft.slca.plan.Residuals;
import weft.slca.reservation.Conversation;
import weft.slca.reservation.Reservation;
import weft.slca.reservation.Terms;

/** The answer to {@code explain}: a flow's reserved path if it has one here, else best effort's. */
final class Explanation {
  private final Plan plan;
  private final MeshView view;
  private final Report report;

  Explanation(Plan plan, Report report) {
    this.plan = plan;
    this.view = plan.view();
    this.report = report;
  }

  void write(Address address, Request request, Function<String, Address> resolver) {
    Address from = request.optional("from", resolver).orElse(view.graph().vertex(view.self()).id());
    Flow packet =
        new Flow(
            Prefix.host(from),
            Prefix.host(address),
            request.optional("proto", Explanation::protocol).orElse(0),
            request.optional("sport", Terms::port).orElse(0),
            request.optional("dport", Terms::port).orElse(0));
    report.later(same -> write(address, from, packet));
  }

  private void write(Address address, Address from, Flow packet) {
    report.facts().put("metric", "residual ETT, ms");
    for (Plan.Leg leg : plan.legs()) {
      if (Outflow.covers(leg.flow(), packet)) {
        reserved(leg, plan.announcements().find(address, from).orElseThrow().destination());
        return;
      }
    }
    plan.announcements()
        .find(address, from)
        .or(() -> view.match(address))
        .ifPresent(match -> bestEffort(match, packet));
  }

  private void reserved(Plan.Leg leg, Destination destination) {
    Reservation reservation = leg.reservation();
    Grant grant = plan.grants().get(plan.demand().reservations().indexOf(reservation));
    report
        .facts()
        .put("traffic", "reserved")
        .put("reservation", reservation.key())
        .rate("rate", reservation.terms().rate())
        .put("state", grant.state(), "bandwidth", Wording.verdict(plan, grant));
    compare(leg.onward(), destination, leg.scope().v6(), plan.seenBy(reservation));
  }

  private void bestEffort(MeshView.Match match, Flow packet) {
    report.facts().put("traffic", "best effort");
    plan.grants().stream()
        .filter(grant -> !grant.path().isEmpty())
        .map(Grant::reservation)
        .filter(
            reservation ->
                Outflow.covers(reservation.conversation().flow(), packet)
                    || Outflow.covers(reservation.conversation().flow().reversed(), packet))
        .findFirst()
        .ifPresent(
            reservation ->
                report
                    .facts()
                    .put(
                        "note",
                        "the path of reservation "
                            + reservation.key()
                            + " does not leave this node"));
    Residuals residuals = plan.seenBy(match.scope().destination());
    boolean v6 = match.scope().v6();
    compare(
        cheapest(match.destination(), arc -> Plan.cost(residuals, arc, v6)),
        match.destination(),
        v6,
        residuals);
  }

  /** Lists a path, and the cheapest one that begins with another link. */
  private void compare(List<Arc> path, Destination destination, boolean v6, Residuals residuals) {
    list("path", "cost", path, residuals);
    if (!path.isEmpty()) {
      ToLongFunction<Arc> avoiding =
          arc -> arc.equals(path.get(0)) ? ShortestPaths.UNUSABLE : Plan.cost(residuals, arc, v6);
      list("runnerUp", "runnerUpCost", cheapest(destination, avoiding), residuals);
    }
  }

  private List<Arc> cheapest(Destination destination, ToLongFunction<Arc> cost) {
    ShortestPaths paths = new ShortestPaths(view.graph(), view.self(), cost);
    return paths.path(paths.nearest(destination));
  }

  private void list(String table, String totalKey, List<Arc> path, Residuals residuals) {
    report
        .facts()
        .put(
            totalKey,
            path.isEmpty() ? null : millis(path.stream().mapToLong(residuals::cost).sum()));
    report.table(table);
    for (Arc arc : path) {
      view.describe(arc, report.addRow(table))
          .rate("reserved", new Rate(residuals.reservedBps(arc)))
          .rate("load", new Rate(residuals.loadBps(arc)))
          .put("cost", millis(residuals.cost(arc)));
    }
  }

  /** A protocol that cannot be reserved for is as good as none. */
  private static int protocol(String text) {
    boolean other = text.strip().matches("(?i)icmp(v6)?|(?!(6|17)$)[0-9]{1,3}");
    return other ? 0 : Conversation.Protocol.parse(text).number();
  }

  private static double millis(long nanos) {
    return (double) nanos / Nanos.MILLISECOND;
  }
}
