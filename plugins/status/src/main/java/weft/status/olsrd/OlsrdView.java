package weft.status.olsrd;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import weft.core.net.Prefix;
import weft.status.facts.Fields;
import weft.status.facts.Reports;

/** The mesh as an IPv4 olsrd would know it: one route to a prefix, one edge between two nodes. */
record OlsrdView(Reports reports) {
  /** A node with all of the links to it taken together. */
  record Neighbor(String id, List<Fields> links) {
    boolean symmetric() {
      return links.stream().anyMatch(OlsrdView::symmetric);
    }

    boolean any(String flag) {
      return links.stream().anyMatch(link -> link.flag(flag));
    }

    long willingness() {
      return links.get(0).whole("willingness");
    }
  }

  record Route(Prefix prefix, String gateway, long hops, double etx, String device) {}

  record Announcement(Prefix prefix, String gateway) {}

  static boolean symmetric(Fields link) {
    return link.is("state", "up") || link.is("state", "poor");
  }

  /** Whether a link has a finite cost. */
  static boolean usable(Fields link) {
    return link.is("state", "up") && link.has("etx");
  }

  static double cost(Fields link) {
    return link.number(link.has("cost") ? "cost" : "etx");
  }

  /** On a link over IPv6, router IDs stand for both addresses. */
  static String address(Fields link) {
    return link.text(link.has("over") ? "neighbor" : "address");
  }

  String localAddress(Fields link) {
    return link.has("over") ? status().text("routerId") : link.text("localAddress");
  }

  Fields status() {
    return reports.show("status");
  }

  List<Fields> links() {
    return reports.rows("neighbors");
  }

  List<Neighbor> neighbors() {
    Map<String, List<Fields>> byNode = new LinkedHashMap<>();
    for (Fields link : links()) {
      byNode.computeIfAbsent(link.text("neighbor"), id -> new ArrayList<>()).add(link);
    }
    return byNode.entrySet().stream()
        .map(entry -> new Neighbor(entry.getKey(), entry.getValue()))
        .toList();
  }

  List<String> twoHop(Neighbor neighbor) {
    return neighbor.links().stream()
        .flatMap(link -> link.texts("twoHop").stream())
        .distinct()
        .toList();
  }

  /** By destination, as in "10.0.0.1/32". */
  Map<String, Route> routes() {
    Map<String, Long> searchedHops = new HashMap<>();
    for (Fields path : reports.show("routes").rows("paths")) {
      searchedHops.putIfAbsent(path.text("destination"), path.whole("hops"));
    }
    Map<String, String> gateways = new HashMap<>();
    for (Fields link : links()) {
      gateways.put(link.text("address") + "%" + link.text("interface"), address(link));
    }
    Map<String, Route> routes = new LinkedHashMap<>();
    reports
        .mainRoutes()
        .filter(row -> plainV4(row.text("destination")))
        .forEach(
            row ->
                routes.computeIfAbsent(
                    row.text("destination"),
                    destination ->
                        new Route(
                            Prefix.parse(destination),
                            gateways.getOrDefault(
                                row.text("via") + "%" + row.text("interface"), row.text("via")),
                            searchedHops.getOrDefault(destination, row.whole("leastEtxHops")),
                            row.number("leastEtx"),
                            row.text("interface"))));
    return routes;
  }

  Stream<Announcement> announcements() {
    return nodes()
        .flatMap(
            node ->
                node.texts("prefixes").stream()
                    .filter(OlsrdView::plainV4)
                    .map(prefix -> new Announcement(Prefix.parse(prefix), node.text("node"))));
  }

  /** The other nodes that have several addresses. */
  Stream<Fields> aliased() {
    return nodes().filter(node -> !node.flag("self") && !node.texts("aliases").isEmpty());
  }

  Stream<Fields> edges() {
    return Reports.bestLinks(reports.show("topology"));
  }

  private Stream<Fields> nodes() {
    return reports.show("topology").stream("nodes");
  }

  private static boolean plainV4(String scope) {
    return !scope.contains(":") && !scope.contains(" ");
  }
}
