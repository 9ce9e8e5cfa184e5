package weft.status.netjson;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.core.report.Printable;
import weft.status.facts.Cache;
import weft.status.facts.Fields;
import weft.status.facts.Reports;
import weft.status.server.Answer;
import weft.status.server.Site;

/** NetworkGraph, NetworkRoutes, and the NetworkCollection of both. */
public final class NetJsonSite implements Site {
  private final Reports reports;
  private final Cache<Answer> answers = Cache.ofAnswers();

  public NetJsonSite(Reports reports) {
    this.reports = reports;
  }

  @Override
  public Answer answer(String path, Map<String, List<String>> query) {
    return switch (path.toLowerCase(Locale.ROOT).replace("/", "")) {
      case "networkgraph" -> answers.get("graph", () -> Answer.document(graph()));
      case "networkroutes" -> answers.get("routes", () -> Answer.document(routes()));
      case "networkcollection", "" -> answers.get("both", () -> Answer.document(collection()));
      default ->
          Answer.error(
              404, "no such document; ask for NetworkGraph, NetworkRoutes or NetworkCollection");
    };
  }

  private Object collection() {
    return Fields.object("type", "NetworkCollection", "collection", List.of(routes(), graph()));
  }

  private Map<String, @Nullable Object> heading(String type) {
    Fields status = reports.show("status");
    return Fields.object(
        "type",
        type,
        "protocol",
        "weft",
        "version",
        status.text("version"),
        "metric",
        "etx",
        "router_id",
        status.text("routerId"));
  }

  private Object graph() {
    Map<String, @Nullable Object> graph = heading("NetworkGraph");
    Fields topology = reports.show("topology");
    graph.put("nodes", Fields.array(() -> topology.stream("nodes").map(NetJsonSite::node)));
    graph.put("links", Fields.array(() -> Reports.bestLinks(topology).map(NetJsonSite::link)));
    return graph;
  }

  private static Object node(Fields node) {
    return Fields.object(
        "id", node.text("node"),
        "label", Printable.of(node.text(node.has("nodeName") ? "nodeName" : "node")),
        "local_addresses", node.texts("aliases"),
        "properties", properties(node, "mode", "prefixes"));
  }

  private static Object link(Fields link) {
    return Fields.object(
        "source", link.text("from"),
        "target", link.text("to"),
        "cost", link.number("cost"),
        "properties", properties(link, "type", "channel", "lq", "nlq", "rateBps", "loadBps"));
  }

  private static Object properties(Fields row, String... keys) {
    Map<String, @Nullable Object> properties = new LinkedHashMap<>();
    Stream.of(keys).filter(row::has).forEach(key -> properties.put(key, row.get(key)));
    return properties;
  }

  private Object routes() {
    Map<String, @Nullable Object> routes = heading("NetworkRoutes");
    routes.put("routes", Fields.array(() -> reports.mainRoutes().map(NetJsonSite::route)));
    return routes;
  }

  private static Object route(Fields row) {
    String[] scope = row.text("destination").split(" from ", -1);
    Map<String, @Nullable Object> route =
        Fields.object(
            "destination", scope[0],
            "next", row.text("via"),
            "device", row.text("interface"),
            "cost", row.number("leastEtx"));
    if (scope.length > 1) {
      route.put("source", scope[1]);
    }
    return route;
  }
}
