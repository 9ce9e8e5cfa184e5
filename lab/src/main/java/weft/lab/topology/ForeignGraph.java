package weft.lab.topology;

import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.net.Rate;
import weft.core.net.Scope;
import weft.lab.json.Json;

/**
 * Real meshes as other tools describe them: NetJSON, meshnet-lab's JSON and olsrd's jsoninfo. Such
 * files repeat nodes, leave some out of their list, and give a link from both ends or from one; so
 * a node is whatever is named, and the first mention of a link counts. None of them has channels,
 * so all radios are on channel 1.
 */
final class ForeignGraph {
  private static final int MAX_NAME_LENGTH = 56;

  private final Map<String, Node> nodesById = new LinkedHashMap<>();
  private final Map<String, String> idsByName = new HashMap<>();
  private final Map<String, String> idsByAlias = new HashMap<>();
  private final Map<List<String>, Link> links = new LinkedHashMap<>();

  private ForeignGraph() {}

  static Topology read(Json document) {
    ForeignGraph graph = new ForeignGraph();
    if (document.get("collection").present()) {
      graph.readGraph(
          document.get("collection").where("type", "NetworkGraph").stream()
              .findFirst()
              .orElseThrow(
                  () -> document.get("collection").error("there is no NetworkGraph in it")));
    } else if (document.get("topology").present()) {
      graph.readJsoninfo(document);
    } else if (document.get("links").present() && !document.get("systemTime").present()) {
      graph.readGraph(document);
    } else {
      throw document.error(
          "this JSON holds no graph; give NetJSON, meshnet-lab's JSON, or jsoninfo's /topology");
    }
    return new Topology(
        List.copyOf(graph.nodesById.values()), List.copyOf(graph.links.values()), Map.of(), "");
  }

  /** NetJSON and meshnet-lab differ only in how they give a link's qualities. */
  private void readGraph(Json graph) {
    Topology.checkSize(0, graph.get("links").list().size() / 2);
    for (Json entry : graph.get("nodes").list()) {
      name(entry.get("id"));
      for (Json alias : entry.get("local_addresses").list()) {
        idsByAlias.putIfAbsent(alias.text().strip(), entry.get("id").text().strip());
      }
    }
    boolean etx = graph.get("metric").textOr("etx").toLowerCase(Locale.ROOT).contains("etx");
    for (Json entry : graph.get("links").list()) {
      String from = name(entry.get("source"));
      String to = name(entry.get("target"));
      if (!from.equals(to)) {
        // An ETX is 1 / (forward delivery x backward delivery).
        double even = etx ? Math.sqrt(1 / Math.max(1, entry.get("cost").numberOr(1))) : 1;
        Json more = entry.get("properties");
        double forward = share(more.get("neighbor_link_quality"), even);
        double backward = share(more.get("link_quality"), even);
        add(
            typed(entry.get("type").textOr(more.get("type").textOr("wifi")), from, to)
                .forward(way -> direction(entry, "source_", forward))
                .backward(way -> direction(entry, "target_", backward)));
      }
    }
  }

  private static Link typed(String type, String from, String to) {
    return switch (type.strip().toLowerCase(Locale.ROOT)) {
      case "vpn", "tunnel" -> Link.tunnel(from, to);
      case "other", "wired", "ethernet", "cable", "fiber" -> Link.wired(from, to);
      default -> Link.radio(from, to, 1);
    };
  }

  /** In meshnet-lab a field may be given for one end, under that end's prefix. */
  private static Direction direction(Json link, String end, double delivery) {
    Json rate = field(link, end, "rate");
    Json latency = field(link, end, "latency");
    Direction way = Direction.PERFECT.loss(1 - share(field(link, end, "tq"), delivery));
    Duration delay = Duration.ofNanos(Math.round(latency.numberOr(0) * 1e6));
    Direction delayed = at(latency, () -> way.delay(delay));
    String rateText = rate.textOr("");
    return rateText.isEmpty() ? delayed : at(rate, () -> delayed.rate(Rate.parse(rateText)));
  }

  private static Json field(Json link, String end, String key) {
    return link.get(end + key).present() ? link.get(end + key) : link.get(key);
  }

  private void readJsoninfo(Json info) {
    for (Json edge : info.get("topology").list()) {
      String from = name(edge.get("lastHopIP"));
      String to = name(edge.get("destinationIP"));
      if (!from.equals(to)) {
        // The link quality is the share of the destination's packets that the last hop hears.
        add(
            Link.radio(from, to, 1)
                .forward(way -> way.loss(1 - share(edge.get("neighborLinkQuality"), 1)))
                .backward(way -> way.loss(1 - share(edge.get("linkQuality"), 1))));
      }
    }
    for (Json entry : info.get("hna").list()) {
      String network = entry.get("destination").text();
      int length = (int) entry.get("genmask").number();
      Scope scope = Scope.of(at(entry, () -> new Prefix(Address.parse(network), length)));
      nodesById.computeIfPresent(
          entry.get("gateway").text().strip(), (id, node) -> node.announce(scope.toString()));
    }
  }

  private static double share(Json value, double otherwise) {
    double share = value.numberOr(otherwise);
    if (share < 0 || share > 1) {
      throw value.error(value.text() + " is out of range; a quality is from 0 to 1");
    }
    return share;
  }

  private static <T> T at(Json place, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (IllegalArgumentException wrong) {
      throw place.error(String.valueOf(wrong.getMessage()));
    }
  }

  private void add(Link link) {
    links.putIfAbsent(Topology.identity(link), link);
    Topology.checkSize(0, links.size());
  }

  /** The name of the node with this ID, which is added if it is new. */
  private String name(Json place) {
    String written = place.text().strip();
    if (written.isEmpty()) {
      throw place.error("this is empty; name a node");
    }
    String id =
        nodesById.containsKey(written) ? written : idsByAlias.getOrDefault(written, written);
    Topology.checkSize(nodesById.size(), 0);
    return nodesById.computeIfAbsent(id, this::newNode).name();
  }

  private Node newNode(String id) {
    int number = nodesById.size() + 1;
    String name =
        id.substring(0, Math.min(id.length(), MAX_NAME_LENGTH))
            .replaceAll("[^\\w.:-]", "_")
            .replaceFirst("^[_.:-]", "n");
    String unique = name;
    for (int suffix = number; idsByName.putIfAbsent(unique, id) != null; suffix++) {
      unique = name + "-" + suffix;
    }
    return Node.numbered(unique, number);
  }
}
