package weft.lab.topology;

import static weft.lab.topology.Draft.at;
import static weft.lab.topology.Draft.share;

import java.time.Duration;
import java.util.Locale;
import weft.app.control.Json;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.net.Rate;
import weft.core.net.Scope;

/**
 * Real meshes in NetJSON, meshnet-lab's JSON and olsrd's jsoninfo. Such files leave some nodes out
 * of their list, so a node is whatever is named.
 */
final class ForeignGraph {
  private final Draft draft = new Draft();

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
          "this JSON holds no graph; give NetJSON, a map's meshviewer.json or graph.json, meshnet-lab's JSON, or jsoninfo's /topology");
    }
    return graph.draft.topology();
  }

  /** NetJSON and meshnet-lab differ only in how they give a link's qualities. */
  private void readGraph(Json graph) {
    Topology.checkSize(0, graph.get("links").list().size() / 2);
    for (Json entry : graph.get("nodes").list()) {
      draft.node(entry.get("id"));
      for (Json alias : entry.get("local_addresses").list()) {
        draft.alias(alias.text().strip(), Draft.id(entry.get("id")));
      }
    }
    boolean etx = graph.get("metric").textOr("etx").toLowerCase(Locale.ROOT).contains("etx");
    for (Json entry : graph.get("links").list()) {
      Json more = entry.get("properties");
      draft.link(
          entry.get("type").textOr(more.get("type").textOr("wifi")),
          draft.node(entry.get("source")),
          draft.node(entry.get("target")),
          link -> {
            // An ETX is 1 / (forward delivery x backward delivery).
            double even = etx ? Math.sqrt(1 / Math.max(1, entry.get("cost").numberOr(1))) : 1;
            double forward = share(more.get("neighbor_link_quality"), even);
            double backward = share(more.get("link_quality"), even);
            return link.forward(way -> direction(entry, "source_", forward))
                .backward(way -> direction(entry, "target_", backward));
          });
    }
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
      // The link quality is the share of the destination's packets that the last hop hears.
      draft.link(
          "wifi",
          draft.node(edge.get("lastHopIP")),
          draft.node(edge.get("destinationIP")),
          Draft.delivering(
              share(edge.get("neighborLinkQuality"), 1), share(edge.get("linkQuality"), 1)));
    }
    for (Json entry : info.get("hna").list()) {
      String network = entry.get("destination").text();
      int length = (int) entry.get("genmask").number();
      draft.announce(
          entry.get("gateway").text().strip(),
          Scope.of(at(entry, () -> new Prefix(Address.parse(network), length))));
    }
  }
}
