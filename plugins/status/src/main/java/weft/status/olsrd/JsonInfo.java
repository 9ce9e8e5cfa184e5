package weft.status.olsrd;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import weft.app.control.Json;
import weft.status.facts.Fields;
import weft.status.server.Answer;

/** One line of JSON. Fields that tell of olsrd's inner workings are there, as 0 or false. */
public final class JsonInfo extends Layout {
  /** What olsrd gives as the cost of a broken link. */
  private static final double BROKEN_COST = 1 << 22;

  private static final int LOSS_MULTIPLIER_ONE = 65_536;

  @Override
  void write(Table table, OlsrdView view, OutputStream out) throws IOException {
    Object value =
        switch (table) {
          case NEIGHBORS -> each(view.neighbors(), node -> neighbor(node, view, false));
          case TWO_HOP -> each(view.neighbors(), node -> neighbor(node, view, true));
          case LINKS -> each(view.links(), link -> link(link, view));
          case ROUTES -> each(view.routes().values(), JsonInfo::route);
          case HNA -> Fields.array(() -> view.announcements().map(JsonInfo::announcement));
          case MID -> Fields.array(() -> view.aliased().map(JsonInfo::aliases));
          case TOPOLOGY -> {
            Map<String, OlsrdView.Route> routes = view.routes();
            yield Fields.array(
                () -> view.edges().map(edge -> edge(edge, routes.get(edge.text("from") + "/32"))));
          }
          case GATEWAYS -> Fields.object("ipv4", List.of(), "ipv6", List.of());
          case INTERFACES -> each(view.status().rows("interfaces"), JsonInfo::device);
          case VERSION ->
              Fields.object(
                  "version",
                  "weft " + view.status().text("version"),
                  "releaseVersion",
                  view.status().text("version"));
        };
    out.write((",\"" + table.word + "\": ").getBytes(StandardCharsets.UTF_8));
    Json.writeSpaced(value, out);
  }

  @Override
  Answer join(List<Answer> tables, Fields status) {
    String heading =
        "{\"pid\": "
            + status.whole("pid")
            + ",\"systemTime\": "
            + Instant.now().getEpochSecond()
            + ",\"timeSinceStartup\": "
            + Math.round(status.number("uptimeSeconds") * 1000)
            + ",\"configurationChecksum\": \"00000000\"";
    List<Answer> parts = new ArrayList<>(tables);
    parts.add(0, Answer.of(Answer.JSON_TYPE, heading));
    parts.add(Answer.of(Answer.JSON_TYPE, "}\n"));
    return Answer.joined(Answer.JSON_TYPE, parts);
  }

  private static <T> Iterable<Object> each(Collection<T> rows, Function<T, Object> form) {
    return Fields.array(() -> rows.stream().map(form));
  }

  private static BigDecimal real(double number) {
    return BigDecimal.valueOf(Math.round(number * 1e6), 6);
  }

  private static Object neighbor(OlsrdView.Neighbor node, OlsrdView view, boolean listed) {
    Map<String, @Nullable Object> json =
        Fields.object(
            "ipAddress", node.id(),
            "symmetric", node.symmetric(),
            "willingness", node.willingness(),
            "isMultiPointRelay", node.any("relay"),
            "wasMultiPointRelay", node.any("relay"),
            "multiPointRelaySelector", node.any("selectsUs"),
            "skip", false,
            "neighbor2nocov", 0,
            "linkcount", node.links().size());
    if (listed) {
      json.put("twoHopNeighbors", view.twoHop(node));
    }
    json.put("twoHopNeighborCount", view.twoHop(node).size());
    return json;
  }

  private static Object link(Fields link, OlsrdView view) {
    long validMillis = Math.max(0, link.whole("validMs"));
    String unsymmetric = link.is("state", "one-way") ? "ASYMMETRIC" : "LOST";
    String state = OlsrdView.symmetric(link) ? "SYMMETRIC" : unsymmetric;
    double factor = link.has("costFactor") ? link.number("costFactor") : 1;
    return Fields.object(
        "localIP",
        view.localAddress(link),
        "remoteIP",
        OlsrdView.address(link),
        "olsrInterface",
        link.text("interface"),
        "ifName",
        link.text("interface"),
        "validityTime",
        validMillis,
        "symmetryTime",
        OlsrdView.symmetric(link) ? validMillis : 0,
        "asymmetryTime",
        validMillis,
        "vtime",
        validMillis,
        "currentLinkStatus",
        state,
        "previousLinkStatus",
        state,
        "hysteresis",
        real(0),
        "pending",
        false,
        "lostLinkTime",
        0,
        "helloTime",
        0,
        "lastHelloTime",
        0,
        "seqnoValid",
        false,
        "seqno",
        0,
        "lossHelloInterval",
        link.whole("helloIntervalMs"),
        "lossTime",
        0,
        "lossMultiplier",
        Math.round(LOSS_MULTIPLIER_ONE / factor),
        "linkCost",
        real(OlsrdView.usable(link) ? OlsrdView.cost(link) : BROKEN_COST),
        "linkQuality",
        real(link.number("lq")),
        "neighborLinkQuality",
        real(link.number("nlq")));
  }

  private static Object route(OlsrdView.Route route) {
    return Fields.object(
        "destination", route.prefix().network().toString(),
        "genmask", route.prefix().length(),
        "gateway", route.gateway(),
        "metric", route.hops(),
        "etx", real(route.etx()),
        "rtpMetricCost", real(route.etx()),
        "networkInterface", route.device());
  }

  private static Object announcement(OlsrdView.Announcement announcement) {
    return Fields.object(
        "gateway", announcement.gateway(),
        "destination", announcement.prefix().network().toString(),
        "genmask", announcement.prefix().length(),
        "validityTime", 0);
  }

  private static Object aliases(Fields node) {
    return Fields.object(
        "main", address(node.text("node")),
        "aliases", each(node.texts("aliases"), JsonInfo::address));
  }

  private static Object address(String address) {
    return Fields.object("ipAddress", address, "validityTime", 0);
  }

  private static Object edge(Fields edge, OlsrdView.@Nullable Route toLastHop) {
    return Fields.object(
        "lastHopIP",
        edge.text("from"),
        "pathCost",
        real(toLastHop == null ? 0 : toLastHop.etx()),
        "validityTime",
        0,
        "refCount",
        0,
        "msgSeq",
        0,
        "msgHops",
        0,
        "hops",
        toLastHop == null ? 0 : toLastHop.hops(),
        "ansn",
        0,
        "tcIgnored",
        0,
        "errSeq",
        0,
        "errSeqValid",
        false,
        "destinationIP",
        edge.text("to"),
        "tcEdgeCost",
        real(edge.number("cost")),
        "ansnEdge",
        0,
        "linkQuality",
        real(edge.number("lq")),
        "neighborLinkQuality",
        real(edge.number("nlq")));
  }

  private static Object device(Fields device) {
    return Fields.object(
        "name", device.text("interface"),
        "configured", device.has("address"),
        "olsrInterface",
            Fields.object(
                "up", device.is("state", "up"),
                "ipv4Address", device.text("address"),
                "ipAddress", device.text("address"),
                "mode", device.is("type", "wired") ? "ether" : "mesh",
                "wireless", device.is("type", "wireless"),
                "mtu", device.whole("mtu"),
                "name", device.text("interface")));
  }
}
