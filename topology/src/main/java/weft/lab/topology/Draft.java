package weft.lab.topology;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import weft.app.control.Json;
import weft.core.net.LinkType;
import weft.core.net.Scope;

/**
 * A topology while another tool's file is read. Such files repeat nodes, and give a link from both
 * ends or from one; so the first mention counts. None has channels, so all radios are on channel 1.
 */
final class Draft {
  private static final int MAX_NAME_LENGTH = 56;

  private final Map<String, Node> nodesById = new LinkedHashMap<>();
  private final Set<String> names = new HashSet<>();
  private final Map<String, String> idsByAlias = new HashMap<>();
  private final Map<List<String>, Link> links = new LinkedHashMap<>();

  /** A node without a link still gets a radio, for its daemon needs an interface. */
  Topology topology() {
    Set<String> linked = new HashSet<>();
    links.values().forEach(link -> linked.addAll(List.of(link.from(), link.to())));
    List<Node> nodes =
        nodesById.values().stream()
            .map(node -> linked.contains(node.name()) ? node : node.radio(1))
            .toList();
    return new Topology(nodes, List.copyOf(links.values()), Map.of(), "");
  }

  static String id(Json place) {
    String written = place.text().strip();
    if (written.isEmpty()) {
      throw place.error("this is empty; name a node");
    }
    return written;
  }

  void alias(String alias, String id) {
    idsByAlias.putIfAbsent(alias, id);
  }

  boolean has(String id) {
    return nodesById.containsKey(id);
  }

  /** The name of the node with this ID or alias, which is added if it is new. */
  String node(Json place) {
    String written = id(place);
    String id = has(written) ? written : idsByAlias.getOrDefault(written, written);
    return node(id, id);
  }

  /** The name of a node. A new one is named as nearly after its title as a name allows. */
  String node(String id, String title) {
    Topology.checkSize(nodesById.size(), 0);
    return nodesById.computeIfAbsent(id, absent -> newNode(title)).name();
  }

  /** Changes a node, if there is one with this ID. */
  void change(String id, UnaryOperator<Node> change) {
    nodesById.computeIfPresent(id, (same, node) -> change.apply(node));
  }

  /** Leaves out what no daemon would announce. */
  void announce(String id, Scope scope) {
    if (scope.destination().routable()) {
      change(id, node -> node.announced().contains(scope) ? node : node.announce(scope.toString()));
    }
  }

  /** Adds a link of a type as files call it, unless both ends are one node. */
  void link(String type, String from, String to, UnaryOperator<Link> qualities) {
    if (!from.equals(to)) {
      Link link =
          qualities.apply(
              switch (kind(type)) {
                case TUNNEL -> Link.tunnel(from, to);
                case WIRED -> Link.wired(from, to);
                case WIRELESS -> Link.radio(from, to, 1);
              });
      links.putIfAbsent(Topology.identity(link), link);
      Topology.checkSize(0, links.size());
    }
  }

  static LinkType kind(String type) {
    return switch (type.strip().toLowerCase(Locale.ROOT)) {
      case "vpn", "tunnel", "fastd", "l2tp", "gre", "wireguard" -> LinkType.TUNNEL;
      case "other", "wired", "ethernet", "cable", "fiber" -> LinkType.WIRED;
      default -> LinkType.WIRELESS;
    };
  }

  /** A link's qualities: the shares of packets that arrive each way. */
  static UnaryOperator<Link> delivering(double forward, double backward) {
    return link ->
        link.forward(way -> way.loss(1 - forward)).backward(way -> way.loss(1 - backward));
  }

  static double share(Json value, double otherwise) {
    double share = value.numberOr(otherwise);
    if (share < 0 || share > 1) {
      throw value.error(value.text() + " is out of range; a quality is from 0 to 1");
    }
    return share;
  }

  static <T> T at(Json place, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (IllegalArgumentException wrong) {
      throw place.error(String.valueOf(wrong.getMessage()));
    }
  }

  private Node newNode(String title) {
    int number = nodesById.size() + 1;
    String name =
        title
            .substring(0, Math.min(title.length(), MAX_NAME_LENGTH))
            .replaceAll("[^\\w.:-]", "_")
            .replaceFirst("^[_.:-]", "n");
    String unique = name;
    for (int suffix = number; !names.add(unique); suffix++) {
      unique = name + "-" + suffix;
    }
    return Node.numbered(unique, number);
  }
}
