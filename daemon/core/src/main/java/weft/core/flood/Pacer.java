package weft.core.flood;

import java.util.EnumMap;
import java.util.Map;
import weft.core.link.Neighborhood;
import weft.core.node.Node;
import weft.core.time.Allowance;
import weft.core.time.Nanos;
import weft.core.topology.Database;

/**
 * Decides when this node may flood a change.
 *
 * <p>Each kind of news has a budget of floods per second for the whole mesh. Every node hears all
 * floods, so all agree on how much of it is used by that kind and the more pressing ones. While
 * that is little, a node goes ahead at once. As the mesh nears the budget, the node's pause grows
 * to that of an equal share. Losses need no budget: a link can be lost only as often as it has been
 * advertised, so pacing its return bounds both.
 */
final class Pacer {
  /** Events come in bursts, and one packet can tell of all that come within this time. */
  static final long GATHER = 30 * Nanos.MILLISECOND;

  /** The time over which the mesh's floods are averaged. */
  static final long MEMORY = 10 * Nanos.SECOND;

  /** A longer advertisement counts as more than one flood, and so does one on slow radios. */
  private static final double BYTES_PER_FLOOD = 1000;

  /** The budgets are set for 802.11b's fastest rate, and shrink down to its slowest. */
  private static final double BUDGETED_BPS = 11e6;

  private static final double SLOWEST_BPS = 1e6;

  private final Node node;
  private final Neighborhood neighborhood;
  private final Database database;
  private final Map<News, Allowance> shares = new EnumMap<>(News.class);
  private final Map<News, Double> floodsPerSecond = new EnumMap<>(News.class);
  private long countedAt;
  private int ownBytes;
  private double slowness = 1;

  /** From 0 to 1. It keeps nodes that started together from flooding together. */
  private double stagger;

  Pacer(Node node, Neighborhood neighborhood, Database database) {
    this.node = node;
    this.neighborhood = neighborhood;
    this.database = database;
    this.stagger = node.random().nextDouble();
  }

  /** How many times longer than the budgets assume a byte takes on the median radio link. */
  static double slowness(Neighborhood neighborhood) {
    long median = neighborhood.medianRateBps();
    return median == 0 ? 1 : Math.max(1, BUDGETED_BPS / Math.max(SLOWEST_BPS, (double) median));
  }

  /** When this node's share allows a flood, if the mesh stays as busy as it is. */
  long allowedAt(News news) {
    slowness = slowness(neighborhood);
    return share(news).availableAt(pause(news));
  }

  /** How long a new link waits for its share at most, if a neighbour has no route without it. */
  long longestCutOff() {
    return (long) (slowness * MEMORY / 2);
  }

  /**
   * How long new links wait for more. When a crowd starts, all want to flood long lists at once.
   */
  long gather(int newLinks) {
    long crowd = neighborhood.crowd();
    double spread = Math.min(MEMORY, slowness * newLinks * crowd * crowd * GATHER / 64);
    return node.unhurried(Math.max(GATHER, (long) (spread * (0.2 + 0.8 * stagger))));
  }

  /** Any node has flooded a change, which counts against its own kind and the lesser ones. */
  void heard(News news, int bytes) {
    double decay = decay();
    countedAt = node.now();
    for (News kind : News.values()) {
      double added = kind.compareTo(news) >= 0 ? weight(bytes) * Nanos.SECOND / MEMORY : 0;
      // No pause tells apart anything far above the largest budget, and a storm is soon forgotten.
      floodsPerSecond.put(
          kind,
          Math.min(
              2 * News.PREFIXES.budget, floodsPerSecond.getOrDefault(kind, 0.0) * decay + added));
    }
  }

  /** This node has flooded all its news, of which {@code kind} was the most pressing. */
  void sent(News kind, int bytes) {
    share(kind).spend(node.now(), pause(kind));
    // The figures went along, so their pause starts anew.
    shares.remove(News.DRIFT);
    share(News.DRIFT).spend(node.now(), pause(News.DRIFT));
    ownBytes = bytes;
    stagger = node.random().nextDouble();
  }

  private long pause(News news) {
    double strain = Math.min(1, floodsPerSecond.getOrDefault(news, 0.0) * decay() / news.budget);
    int nodes = Math.max(database.records().size(), neighborhood.crowd());
    double equalShare = (1 + stagger / 3) * nodes * weight(ownBytes) / news.budget;
    return (long) (strain * strain * equalShare * Nanos.SECOND);
  }

  private double decay() {
    return Math.exp((double) (countedAt - node.now()) / MEMORY);
  }

  private double weight(int bytes) {
    return Math.max(1, slowness * bytes / BYTES_PER_FLOOD);
  }

  private Allowance share(News news) {
    return shares.computeIfAbsent(news, kind -> new Allowance(kind.burst));
  }
}
