package weft.core.flood;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import weft.core.graph.Arc;
import weft.core.graph.Graph;
import weft.core.graph.ShortestPaths;
import weft.core.net.Address;
import weft.core.net.LinkMetrics;
import weft.core.net.Radio;
import weft.core.node.Node;
import weft.core.time.Nanos;
import weft.core.topology.Database;
import weft.core.topology.GraphBuilder;
import weft.core.wire.Advert;
import weft.core.wire.Layout;
import weft.core.wire.Quality;

/**
 * Brings the ETX of a new link down in steps, from that of the path that it shortens.
 *
 * <p>olsrd acts on news seconds after its Weft neighbours do. Two neighbours can only point at each
 * other if the distance of one has fallen by twice the cost of the link between them, which is at
 * least 2. Smaller steps therefore cause no loop, in whatever order the nodes follow them. A link
 * to olsrd needs no ramp, because olsrd's measurement of it starts low.
 */
final class CostRamp {
  /** olsrd relays within 2 s and computes routes within another second. */
  static final long STEP_PAUSE = 4 * Nanos.SECOND;

  /** Under 2, with a margin for the rounding of the two quality bytes. */
  private static final long STEP = LinkMetrics.ETX_ONE * 7L / 4;

  /** A ramp lasts no longer than the 32 s that olsrd takes to trust a link. */
  private static final int MOST_STEPS = 8;

  private record Floor(long cost, long step, long since) {}

  private final Node node;
  private final Database database;
  private final Map<Address, Floor> floors = new HashMap<>();

  CostRamp(Node node, Database database) {
    this.node = node;
    this.database = database;
  }

  boolean active() {
    return !floors.isEmpty();
  }

  /** Starts a ramp for each Weft neighbour that is in {@code wanted} and not in {@code told}. */
  void start(Advert told, Advert wanted) {
    List<Address> fresh =
        wanted.links().stream()
            .filter(link -> link.neighborRadio() != Radio.FOREIGN.id())
            .map(Advert.Link::neighbor)
            .filter(neighbor -> !told.linksTo(neighbor) && !floors.containsKey(neighbor))
            .toList();
    if (fresh.isEmpty() || told.links().isEmpty()) {
      return;
    }
    Graph graph = new GraphBuilder().build(database, node.id(), told);
    int self = graph.indexOf(node.id());
    if (self < 0) {
      return;
    }
    ShortestPaths paths = new ShortestPaths(graph, self, Arc::etxCost);
    for (Address neighbor : fresh) {
      int far = graph.indexOf(neighbor);
      if (far >= 0 && paths.cost(far) != ShortestPaths.UNUSABLE) {
        long step = Math.max(STEP, paths.cost(far) / MOST_STEPS);
        floors.put(neighbor, new Floor(paths.cost(far) - step, step, node.now()));
      }
    }
  }

  /** Takes the steps that are due, and gives the advertisement with its present costs. */
  Advert apply(Advert wanted) {
    long now = node.now();
    floors.replaceAll(
        (neighbor, floor) ->
            now - floor.since() < STEP_PAUSE
                ? floor
                : new Floor(floor.cost() - floor.step(), floor.step(), now));
    floors.values().removeIf(floor -> floor.cost() <= LinkMetrics.ETX_ONE);
    floors.keySet().removeIf(neighbor -> !wanted.linksTo(neighbor));
    return active() ? wanted.withLinks(wanted.links().stream().map(this::raise).toList()) : wanted;
  }

  private Advert.Link raise(Advert.Link link) {
    Floor floor = floors.get(link.neighbor());
    if (floor == null || floor.cost() <= link.quality().cost()) {
      return link;
    }
    Layout layout = link.quality().layout();
    long share = Math.round(255 * Math.sqrt((double) LinkMetrics.ETX_ONE / floor.cost()));
    int value = Math.max(Quality.MIN_USABLE, layout.encode((int) share, false));
    return new Advert.Link(
        link.neighbor(),
        link.radio(),
        link.neighborRadio(),
        new Quality(layout, value, value),
        link.metrics());
  }
}
