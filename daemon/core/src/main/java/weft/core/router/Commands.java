package weft.core.router;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Function;
import weft.core.link.MeshInterface;
import weft.core.link.Neighborhood;
import weft.core.mode.MeshView;
import weft.core.mode.Mode;
import weft.core.net.Address;
import weft.core.net.Rate;
import weft.core.node.Node;
import weft.core.report.Refusal;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.core.settings.Spelling;
import weft.core.settings.Values;
import weft.core.show.LinkReports;
import weft.core.show.MeshReports;
import weft.core.show.RouteReport;
import weft.core.spectrum.RadioReport;
import weft.core.spectrum.Reading;
import weft.core.topology.Database;
import weft.core.topology.NodeNames;
import weft.core.topology.Views;

/** Answers the commands that every mode has, and passes the rest to the mode. */
final class Commands {
  private static final String SENSOR = "report";

  private final Node node;
  private final Neighborhood neighborhood;
  private final Database database;
  private final Routing routing;
  private final Map<String, Function<Request, Report>> known = new TreeMap<>();

  Commands(Node node, Neighborhood neighborhood, Database database, Routing routing) {
    this.node = node;
    this.neighborhood = neighborhood;
    this.database = database;
    this.routing = routing;
    long startedAt = node.now();
    known.put(
        "show status",
        request ->
            MeshReports.status(
                node, neighborhood, database, routing.views(), routing.state(), startedAt));
    known.put("show neighbors", request -> LinkReports.neighbors(node, neighborhood, database));
    known.put("show spectrum", request -> LinkReports.spectrum(node, neighborhood));
    known.put("show topology", request -> MeshReports.topology(database, routing.views()));
    known.put("show names", request -> MeshReports.names(node, database, routing.views()));
    known.put("show routes", request -> RouteReport.of(routing.state(), routing.views()));
    known.put("explain", this::explain);
    known.put("spectrum report", this::spectrumReport);
  }

  Report run(Request request) {
    Mode mode = routing.mode().orElse(null);
    Function<Request, Report> command = known.get(request.command());
    if (command != null) {
      Report report = command.apply(request);
      if (mode != null) {
        mode.extend(request, report);
      }
      return report;
    }
    if (mode != null && mode.commands().contains(request.command())) {
      return mode.command(request);
    }
    Set<String> all = new TreeSet<>(known.keySet());
    all.addAll(mode == null ? Set.of() : mode.commands());
    throw Refusal.usage(
        "mode "
            + node.settings().modeName()
            + " has no command \""
            + request.command()
            + "\"; "
            + Spelling.cure(request.command(), all));
  }

  private Report explain(Request request) {
    Address address = request.get("address", text -> NodeNames.resolve(database, text));
    Mode mode =
        routing
            .mode()
            .orElseThrow(
                () -> Refusal.failed("no mesh interface has an address yet; see weft show status"));
    Report report = new Report();
    report.facts().node("address", address, database.advert(address).name());
    if (node.settings().onDemand()) {
      report.facts().put("routedBy", node.settings().modeName());
      mode.explain(address, request, report);
      return report;
    }
    Views views = routing.views();
    MeshView wide = address.v6() ? views.v6() : views.mesh();
    MeshView.Match match =
        wide.match(address)
            .orElseThrow(
                () ->
                    Refusal.failed(
                        "no reachable node announces " + address + "; see weft show topology"));
    boolean byMode =
        views
            .mode()
            .match(address)
            .filter(inside -> inside.scope().equals(match.scope()))
            .isPresent();
    report
        .facts()
        .put("prefix", match.scope())
        .put(
            "announcedBy",
            match.destination().nodes().stream()
                .map(index -> wide.graph().vertex(index).id())
                .toList())
        .put("routedBy", byMode ? node.settings().modeName() : "etx")
        .put("local", wide.isLocal(match.destination()));
    if (!wide.isLocal(match.destination())) {
      (byMode ? mode : RouteBuilder.etx(wide)).explain(address, request, report);
    }
    return report;
  }

  private Report spectrumReport(Request request) {
    String name = request.get("interface", text -> text);
    if (neighborhood.named(name) == null) {
      throw Refusal.usage(
          "\""
              + name
              + "\" is not a mesh interface; "
              + Spelling.cure(
                  name, neighborhood.interfaces().stream().map(MeshInterface::name).toList()));
    }
    Optional<Duration> validFor = request.optional("valid-for", Values::duration);
    List<RadioReport> readings = new ArrayList<>();
    BiConsumer<Reading, Duration> add =
        (reading, usual) ->
            readings.add(new RadioReport(name, SENSOR, validFor.orElse(usual), reading));
    request
        .optional("region", Values::flag)
        .ifPresent(on -> add.accept(new Reading.Region(on), Duration.ofHours(1)));
    request
        .optional("primary", Values::flag)
        .ifPresent(on -> add.accept(new Reading.Primary(on), Duration.ofMinutes(10)));
    request
        .optional("busy", text -> Values.number(text, 0, 1))
        .ifPresent(busy -> add.accept(new Reading.Busy(busy), Duration.ofMinutes(1)));
    request
        .optional("noise", text -> Values.number(text, -200, 50))
        .ifPresent(dbm -> add.accept(new Reading.Noise(dbm), Duration.ofMinutes(1)));
    request
        .optional("stations", Commands::stations)
        .ifPresent(stations -> add.accept(stations, Duration.ofMinutes(1)));
    if (readings.isEmpty()) {
      throw Refusal.usage(
          "nothing to report; give --primary, --region, --busy, --noise or --stations");
    }
    readings.forEach(neighborhood::report);
    return new Report();
  }

  private static Reading stations(String text) {
    Map<Address, Rate> rates = new TreeMap<>();
    for (String station : text.split(",", -1)) {
      String[] parts = station.split("=", -1);
      if (parts.length != 2) {
        throw new IllegalArgumentException("write each station like 10.0.0.2=54Mbit/s");
      }
      rates.put(Address.parse(parts[0].strip()), Rate.parse(parts[1].strip()));
    }
    return new Reading.Stations(Map.copyOf(rates));
  }
}
