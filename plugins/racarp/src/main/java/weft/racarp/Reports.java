package weft.racarp;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.report.Report;
import weft.core.report.Row;
import weft.racarp.discovery.Searches;
import weft.racarp.node.Link;
import weft.racarp.node.Node;
import weft.racarp.node.RacarpSettings;
import weft.racarp.route.Advert;
import weft.racarp.route.Origins;
import weft.racarp.route.Path;
import weft.racarp.route.Route;
import weft.racarp.route.RouteTable;
import weft.racarp.wire.Extension.Step;

/** The mode's part of {@code weft show} and {@code weft explain}. */
record Reports(Node node, RouteTable table, Origins origins, Searches searches) {
  void status(Report report) {
    report
        .facts()
        .put("metric", node.settings().metric())
        .put("searchPrefixes", node.coverage().prefixes())
        .put("searches", searches.count())
        .put("queuedBytes", searches.queuedBytes());
  }

  /** Every path of the routes that are live, or that were lost in use. */
  void paths(Report report) {
    list(table.all(), report);
  }

  /** A path at one moment, from which any thread can make its row. */
  private record Listed(
      Prefix destination,
      Object state,
      Link link,
      Advert advert,
      int hops,
      double epdMillis,
      Address firstHop,
      @Nullable Long expiresNanos) {
    Row toRow() {
      return new Row()
          .put("destination", destination)
          .put("state", state)
          .put("via", link.neighbor())
          .detail("gateway", link.hop().gateway())
          .put("interface", link.hop().interfaceName())
          .put("channel", link.step().channel())
          .put("hops", hops)
          .millis("epd", epdMillis)
          .put("firstHop", firstHop)
          .detail("announcer", advert.announcer())
          .detail("sequence", Integer.toUnsignedLong(advert.sequence()))
          .seconds("expires", expiresNanos);
    }
  }

  private void list(Collection<Route> routes, Report report) {
    List<Listed> all = new ArrayList<>();
    for (Route route : routes) {
      for (Path path : route.paths()) {
        if (path.state() != Path.State.EXPIRED && (route.live() || table.held(route))) {
          String liveState = path.equals(route.best()) ? "active" : "backup";
          all.add(
              new Listed(
                  route.prefix(),
                  path.live() ? liveState : path.state(),
                  path.link(),
                  path.advert(),
                  path.hopCount(),
                  epdMillis(path),
                  path.firstHop(),
                  path.live() ? route.lifetime().remaining(node.now()) : null));
        }
      }
    }
    report.table(
        "paths",
        () -> all.stream().sorted(Comparator.comparing(Listed::destination)).map(Listed::toRow));
  }

  void explain(Address address, Report report) {
    Route route = address.v6() ? null : table.lookup(address);
    Row facts = report.facts().put("metric", node.settings().metric());
    report.table("path");
    report.table("runnerUp");
    if (route != null && route.live()) {
      facts
          .put("state", "active")
          .put("prefix", route.prefix())
          .put("announcer", route.best().advert().announcer());
      facts.millis("epd", epdMillis(route.best()));
      steps(route.best(), "path", report);
      if (route.hops().size() > 1) {
        Path runnerUp = route.paths().get(1);
        facts.put(
            "runnerUpEpdMs",
            epdMillis(runnerUp),
            "runner-up epd",
            String.format(Locale.ROOT, "%.3f ms", epdMillis(runnerUp)));
        steps(runnerUp, "runnerUp", report);
      }
    } else {
      withoutRoute(address, facts);
    }
    if (route != null) {
      list(List.of(route), report);
    }
  }

  private void withoutRoute(Address address, Row facts) {
    if (address.v6()) {
      facts.put("state", "uncovered").put("reason", "RACARP finds only IPv4 routes");
    } else if (origins.match(address, node.coverage().shortestLength(address)) != null) {
      facts.put("state", "local").put("reason", "this node announces it");
    } else if (searches.isSought(address)) {
      facts.put("state", "searching").put("reason", "no node has answered yet");
    } else if (node.coverage().prefixes().stream().anyMatch(prefix -> prefix.contains(address))) {
      facts
          .put("state", "idle")
          .put("reason", "no route is in use; the next packet starts a search");
    } else {
      facts
          .put("state", "uncovered")
          .put("reason", "it is never searched for; add its range to racarp.prefixes");
    }
  }

  private void steps(Path path, String name, Report report) {
    Address from = node.self();
    for (Step step : path.steps()) {
      report
          .addRow(name)
          .node("from", from, "")
          .node("to", step.to(), "")
          .put("channel", step.channel())
          .put("etx", (double) step.etx() / Link.ETX_ONE)
          .millis("rtt", step.rttMicros() / 1000.0)
          .millis("eld", step.eldMicros() / 1000.0);
      from = step.to();
    }
  }

  /** Under the hop metric the cost is no delay, so the known links' delays are added up. */
  private double epdMillis(Path path) {
    boolean isCost = node.settings().metric() == RacarpSettings.Metric.EPD;
    return (isCost ? path.cost() : path.steps().stream().mapToLong(Step::eldMicros).sum()) / 1000.0;
  }
}
