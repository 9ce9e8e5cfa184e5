package weft.lab.topology;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import weft.app.control.Json;
import weft.core.net.Prefix;
import weft.core.net.Scope;

/**
 * What the maps of community meshes publish: meshviewer.json, or hopglass's graph.json with its
 * nodes.json. Nodes that are offline are left out, with their links.
 */
final class CommunityMap {
  private final Draft draft = new Draft();
  private final Set<String> offline = new HashSet<>();

  private CommunityMap() {}

  static boolean isMeshviewer(Json document) {
    return document.get("links").present()
        && nodes(document).stream()
            .anyMatch(node -> node.get("node_id").present() && !node.get("id").present());
  }

  static boolean isGraph(Json document) {
    return document.get("batadv").present();
  }

  static boolean isNodeList(Json document) {
    return !document.get("links").present()
        && nodes(document).stream().anyMatch(node -> node.get("nodeinfo").present());
  }

  static Topology meshviewer(Json document) {
    CommunityMap map = new CommunityMap();
    for (Json node : nodes(document)) {
      map.describe(node, node.get("is_online"), node.get("is_gateway"));
    }
    for (Json link : document.get("links").list()) {
      map.link(
          link.get("type").textOr(""),
          Draft.id(link.get("source")),
          Draft.id(link.get("target")),
          Draft.share(link.get("source_tq"), 1),
          Draft.share(link.get("target_tq"), 1));
    }
    return map.draft.topology();
  }

  /** The list of nodes gives names, places and who is online; it may be absent. */
  static Topology hopglass(Json graph, Json nodeList) {
    CommunityMap map = new CommunityMap();
    for (Json node : nodes(nodeList)) {
      map.describe(
          node.get("nodeinfo"), node.get("flags").get("online"), node.get("flags").get("gateway"));
    }
    List<String> ids = new ArrayList<>();
    for (Json node : graph.get("batadv").get("nodes").list()) {
      String id = Draft.id(node.get("node_id").present() ? node.get("node_id") : node.get("id"));
      ids.add(id);
      if (!node.get("unseen").flag() && !map.offline.contains(id)) {
        map.draft.node(id, id);
      }
    }
    List<Json> links = graph.get("batadv").get("links").list();
    // An entry is its target's word on how well it reaches the source: 1 over the share that
    // arrives.
    Map<List<String>, Double> delivery = new HashMap<>();
    for (Json link : links) {
      delivery.putIfAbsent(
          List.of(end(link.get("target"), ids), end(link.get("source"), ids), type(link)),
          delivery(link));
    }
    for (Json link : links) {
      String from = end(link.get("source"), ids);
      String to = end(link.get("target"), ids);
      map.link(
          type(link),
          from,
          to,
          delivery.getOrDefault(List.of(from, to, type(link)), delivery(link)),
          delivery(link));
    }
    return map.draft.topology();
  }

  /** The first version of nodes.json has them by ID. */
  private static List<Json> nodes(Json document) {
    Json nodes = document.get("nodes");
    return nodes.value() instanceof Map<?, ?> byId
        ? byId.keySet().stream().map(id -> nodes.get(String.valueOf(id))).toList()
        : nodes.list();
  }

  /** The two ends of a link may call its type by different words. */
  private static String type(Json link) {
    return Draft.kind(link.get("vpn").flag() ? "vpn" : link.get("type").textOr("")).name();
  }

  private static double delivery(Json link) {
    return 1 / Math.max(1, link.get("tq").numberOr(1));
  }

  private static String end(Json position, List<String> ids) {
    double index = position.number();
    if (index < 0 || index >= ids.size() || index % 1 != 0) {
      throw position.error(
          position.text() + " is no position in batadv.nodes, which has " + ids.size());
    }
    return ids.get((int) index);
  }

  private void describe(Json node, Json online, Json gateway) {
    String id = Draft.id(node.get("node_id"));
    if (online.textOr("true").strip().matches("(?i)false|0")) {
      offline.add(id);
      return;
    }
    String title = plain(node.get("hostname").textOr(""));
    draft.node(id, title.isEmpty() ? id : title);
    if (gateway.textOr("false").strip().matches("(?i)true|1")) {
      draft.announce(id, Scope.of(Prefix.all(false)));
    }
    double latitude = degrees(node.get("location").get("latitude"));
    double longitude = degrees(node.get("location").get("longitude"));
    if (Math.abs(latitude) <= 90
        && Math.abs(longitude) <= 180
        && (latitude != 0 || longitude != 0)) {
      draft.change(id, known -> known.at(new Node.Location(latitude, longitude)));
    }
  }

  /** Owners type their places by hand, so one that makes no sense is no fault of the file. */
  private static double degrees(Json value) {
    try {
      return value.number();
    } catch (IllegalArgumentException none) {
      return Double.NaN;
    }
  }

  /** Without accents, and with one underscore for each run of what a name cannot hold. */
  private static String plain(String hostname) {
    return Normalizer.normalize(hostname.replace("ß", "ss"), Normalizer.Form.NFKD)
        .replaceAll("\\p{M}", "")
        .replaceAll("[^A-Za-z0-9.-]+", "_")
        .replaceAll("^[_.-]+|_$", "");
  }

  private void link(String type, String from, String to, double forward, double backward) {
    if (draft.has(from) && draft.has(to)) {
      draft.link(
          type, draft.node(from, from), draft.node(to, to), Draft.delivering(forward, backward));
    }
  }
}
