package weft.core.flood;

import java.util.EnumMap;
import java.util.Map;
import weft.core.link.Neighborhood;
import weft.core.node.Node;
import weft.core.time.Allowance;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.core.topology.Database;

/**
 * Decides when this node may flood a change.
 *
 * <p>Each kind of news has a budget of floods per second for the whole mesh. While the mesh floods
 * much less than that, a node goes ahead at once. As the mesh nears the budget, the node's pause
 * grows to that of an equal share. So the sum is bounded whatever the number of nodes and whatever
 * happens to them, and lesser news never holds up greater.
 */
final class Pacer {
  /** Links tend to come up together, and one advertisement can tell of them all. */
  private static final long GATHER = 30 * Nanos.MILLISECOND;

  private static final long LONGEST_GATHER = 10 * Nanos.SECOND;

  /** A wait follows the mesh's churn, so it is reckoned again this often. */
  private static final long REVIEW = Nanos.SECOND;

  /** The kinds of news, each with an allowance of its own. */
  enum News {
    /** A link is lost, or an interface or a prefix has changed. */
    URGENT(6, 1, 6),
    NEW_LINK(3, 1, 4),
    MODE_DATA(6, 1, 3),
    /** A measurement has moved. */
    DRIFT(1, 10, 0.75);

    private final int burst;
    private final int slowness;
    private final double budget;

    News(int burst, int slowness, double budget) {
      this.burst = burst;
      this.slowness = slowness;
      this.budget = budget;
    }
  }

  private final Node node;
  private final Neighborhood neighborhood;
  private final Database database;
  private final Runnable announce;
  private final Timer timer;
  private final Churn churn = new Churn();
  private final Map<News, Allowance> allowances = new EnumMap<>(News.class);
  private final Map<News, Long> waitingSince = new EnumMap<>(News.class);
  private double ownWeight = 1;

  private int newLinks;

  /** From 0 to 1. It keeps nodes that started together from flooding together. */
  private double stagger;

  /** {@code announce} floods what has changed, if anything has, and then calls {@link #sent}. */
  Pacer(Node node, Neighborhood neighborhood, Database database, Runnable announce) {
    this.node = node;
    this.neighborhood = neighborhood;
    this.database = database;
    this.announce = announce;
    this.timer = node.scheduler().timer(this::review);
    this.stagger = node.random().nextDouble();
  }

  void request(News news) {
    newLinks += news == News.NEW_LINK ? 1 : 0;
    if (waitingSince.putIfAbsent(news, node.now()) == null) {
      timer.within(0);
    }
  }

  /** Another node has flooded a change. */
  void heard(int bytes) {
    churn.count(bytes, node.now());
  }

  /** This node has flooded a change, which tells all the news that was waiting. */
  void sent(int bytes) {
    long now = node.now();
    for (News news : News.values()) {
      if (waitingSince.containsKey(news) && dueAt(news) <= now) {
        allowance(news).spend(now, pause(news));
        break;
      }
    }
    allowances.remove(News.DRIFT);
    allowance(News.DRIFT).spend(now, pause(News.DRIFT));
    clear();
    churn.count(bytes, now);
    ownWeight = Churn.weight(bytes);
    stagger = node.random().nextDouble();
  }

  private void review() {
    long due = Nanos.NEVER;
    for (News news : waitingSince.keySet()) {
      due = Math.min(due, dueAt(news));
    }
    if (due <= node.now()) {
      announce.run();
      clear();
    } else if (due != Nanos.NEVER) {
      timer.at(Math.min(due, node.now() + REVIEW + node.jitter(REVIEW)));
    }
  }

  private long dueAt(News news) {
    long since = waitingSince.getOrDefault(news, node.now());
    return Math.max(
        since + (news == News.NEW_LINK ? gather() : 0), allowance(news).availableAt(pause(news)));
  }

  private void clear() {
    waitingSince.clear();
    newLinks = 0;
  }

  /** When a crowd starts, each node's first floods are long and all want to go at once. */
  private long gather() {
    long crowd = neighborhood.crowd();
    long spread = Math.min(LONGEST_GATHER, Math.min(newLinks, crowd) * crowd * crowd * GATHER / 64);
    return Math.max(GATHER, (long) (spread * (0.2 + 0.8 * stagger)));
  }

  private long pause(News news) {
    int nodes = Math.max(database.records().size(), neighborhood.crowd());
    double strain = Math.min(1, churn.perSecond(node.now()) / news.budget);
    double equalShare = (1 + stagger / 3) * nodes * ownWeight / news.budget * Nanos.SECOND;
    long least = news.slowness * (200L + nodes) * Nanos.MILLISECOND;
    return Math.max(least, (long) (strain * strain * equalShare));
  }

  private Allowance allowance(News news) {
    return allowances.computeIfAbsent(news, absent -> new Allowance(news.burst));
  }
}
