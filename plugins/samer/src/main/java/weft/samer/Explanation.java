package weft.samer;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import weft.core.graph.Arc;
import weft.core.graph.Destination;
import weft.core.graph.Graph;
import weft.core.mode.MeshView;
import weft.core.net.Address;
import weft.core.net.Rate;
import weft.core.report.Report;
import weft.core.report.Row;
import weft.samer.choice.Choice;
import weft.samer.choice.Groups;
import weft.samer.choice.Outlet;
import weft.samer.mesh.Bounds;
import weft.samer.mesh.Candidate;
import weft.samer.mesh.CandidateMesh;
import weft.samer.mesh.Plan;
import weft.samer.metric.Blocks;

/** The mode's part of {@code weft explain} and {@code weft show routes}, for one family. */
record Explanation(Plan plan, Bounds bounds, Groups.Snapshot groups) {
  /** What a candidate is used for at present. */
  enum Use {
    /** New flows go to it. */
    CHOSEN,
    /** It keeps the flows that it had. */
    DRAINING,
    STANDBY,
    /** Its link has gone, and the mesh has not caught up yet. */
    DOWN
  }

  /** One row per destination and candidate. */
  Stream<Row> candidates() {
    List<Groups.Placement> all = new ArrayList<>(groups.placements());
    all.sort(Comparator.comparing(placement -> placement.route().scopes().get(0)));
    return all.stream().flatMap(this::candidates);
  }

  private Stream<Row> candidates(Groups.Placement placement) {
    List<?> scopes = placement.route().scopes();
    String first = scopes.get(0) + (scopes.size() == 1 ? "" : " +" + (scopes.size() - 1));
    return placement.route().candidates().stream()
        .map(
            candidate ->
                describe(
                    placement,
                    candidate,
                    new Row().put("destinations", scopes, "destination", first)));
  }

  void of(Address address, Report report) {
    report.table("path");
    report.table("runnerUp");
    Optional<MeshView.Match> match = plan.view().match(address);
    if (match.isEmpty()) {
      return;
    }
    Destination destination = match.get().destination();
    Plan.Key key = Plan.key(graph(), destination, address.v6());
    for (Groups.Placement placement : groups.placements()) {
      if (placement.route().key().equals(key)) {
        explain(placement, destination, report);
      }
    }
  }

  private void explain(Groups.Placement placement, Destination destination, Report report) {
    boolean v6 = placement.route().key().v6();
    List<Candidate> others = new ArrayList<>();
    for (Candidate candidate : placement.route().candidates()) {
      describe(placement, candidate, report.addRow("candidates"));
      listBlocks(candidate, report);
      if (candidate.neighbor().equals(placement.chosen())) {
        report.facts().node("choice", candidate.neighbor(), name(candidate));
        report.facts().put("psaBps", psa(candidate).bitsPerSecond(), "PSA", "" + psa(candidate));
        listPath(candidate, destination, v6, report.table("path"));
      } else {
        others.add(candidate);
      }
    }
    Candidate second = groups.choice().among(others, null);
    if (second != null) {
      listPath(second, destination, v6, report.table("runnerUp"));
    }
  }

  private Row describe(Groups.Placement placement, Candidate candidate, Row row) {
    return row.node("neighbor", candidate.neighbor(), name(candidate))
        .put("use", use(placement, candidate))
        .put("hops", candidate.hops())
        .rate("psa", psa(candidate))
        .rate("link", new Rate(groups.freeBps(candidate.neighbor())))
        .rate("widest", candidate.widestBps() == 0 ? null : new Rate(candidate.widestBps()))
        .detail("sideways", candidate.sideways())
        .detail("group", placement.group());
  }

  private Use use(Groups.Placement placement, Candidate candidate) {
    if (candidate.neighbor().equals(placement.chosen())) {
      return Use.CHOSEN;
    }
    if (placement.draining().contains(candidate.neighbor())) {
      return Use.DRAINING;
    }
    return groups.outlets().get(candidate.neighbor()) == null ? Use.DOWN : Use.STANDBY;
  }

  private void listBlocks(Candidate candidate, Report report) {
    Outlet outlet = groups.outlets().get(candidate.neighbor());
    for (int i = 0; outlet != null && i < outlet.blocks().size(); i++) {
      Outlet.Block block = outlet.blocks().get(i);
      report
          .addRow("blocks")
          .node("neighbor", candidate.neighbor(), name(candidate))
          .put("interface", block.hop().interfaceName())
          .put("channel", block.channel())
          .rate("idle", new Rate(block.idleBps()))
          .put("freePercent", block.freePercent(), "free", block.freePercent() + "%")
          .rate("throughput", new Rate(block.freeBps()))
          .put("weight", outlet.hops().get(i).weight());
    }
  }

  /** Later nodes choose by their own readings; this is what their advertisements suggest. */
  private void listPath(Candidate first, Destination destination, boolean v6, List<Row> rows) {
    Choice advertised = new Choice(Candidate::linkBps, bounds.sidestepGain());
    int at = plan.view().self();
    boolean one = Plan.oneAnnouncer(destination, bounds);
    CandidateMesh mesh = new CandidateMesh(graph(), plan.links(v6), at, bounds);
    for (Candidate step :
        mesh.forecast(destination.nodes(), one, first, all -> advertised.among(all, null))) {
      int next = step.node();
      List<Arc> parallel = graph().from(at).stream().filter(arc -> arc.to() == next).toList();
      List<Arc> blocks = Blocks.usable(parallel, v6);
      rows.add(
          plan.view()
              .describe(blocks.get(0), new Row())
              .put("blocks", blocks.size())
              .rate("sthr", new Rate(step.linkBps())));
      at = next;
    }
  }

  private Rate psa(Candidate candidate) {
    return new Rate(groups.choice().psaBps(candidate));
  }

  private String name(Candidate candidate) {
    return graph().vertex(candidate.node()).name();
  }

  private Graph graph() {
    return plan.view().graph();
  }
}
