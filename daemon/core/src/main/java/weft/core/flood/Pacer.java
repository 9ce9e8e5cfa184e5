package weft.core.flood;

import java.util.EnumMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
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
 * much less than that of this kind and the more pressing ones, a node goes ahead at once. As the
 * mesh nears the budget, the node's pause grows to that of an equal share. So the sum is bounded
 * whatever the number of nodes and whatever happens to them, and lesser news never holds up
 * greater.
 */
final class Pacer {
  /** Links tend to come up together, and one advertisement can tell of them all. */
  private static final long GATHER = 30 * Nanos.MILLISECOND;

  private static final long LONGEST_GATHER = 10 * Nanos.SECOND;

  /** How long a new link waits for its share at most, if a neighbour has no route without it. */
  private static final long LONGEST_CUT_OFF = 5 * Nanos.SECOND;

  /** A wait follows the mesh's churn, so it is reckoned again this often. */
  private static final long REVIEW = Nanos.SECOND;

  /** A longer advertisement counts as more than one flood, and so does one on slow radios. */
  private static final double BYTES_PER_FLOOD = 1000;

  /** One kind's two limits: the node's own, and its share of the mesh's budget. */
  private final class Account {
    private final News news;
    private final Allowance own;
    private final Allowance share;

    Account(News news) {
      this.news = news;
      this.own = new Allowance(news.quietBurst);
      this.share = new Allowance(news.strainedBurst);
    }

    long availableAt() {
      return Math.max(own.availableAt(ownPause()), share.availableAt(sharePause()));
    }

    void spend() {
      own.spend(node.now(), ownPause());
      share.spend(node.now(), sharePause());
    }

    private long ownPause() {
      return news.pauseFactor * (200L + nodes()) * Nanos.MILLISECOND;
    }

    private long sharePause() {
      double strain = Math.min(1, churn.perSecond(news, node.now()) / news.budget);
      double equalShare = (1 + stagger / 3) * nodes() * weight(ownBytes) / news.budget;
      return (long) (strain * strain * equalShare * Nanos.SECOND);
    }
  }

  private final Node node;
  private final Neighborhood neighborhood;
  private final Database database;
  private final BooleanSupplier lostLink;
  private final Runnable announce;
  private final Timer timer;
  private final Churn churn = new Churn();
  private final Map<News, Account> accounts = new EnumMap<>(News.class);
  private final Map<News, Long> waitingSince = new EnumMap<>(News.class);
  private int ownBytes;
  private double slowness = 1;
  private int newLinks;
  private boolean cutOff;

  /** From 0 to 1. It keeps nodes that started together from flooding together. */
  private double stagger;

  /** {@code announce} floods what has changed, if anything has, and then calls {@link #sent}. */
  Pacer(
      Node node,
      Neighborhood neighborhood,
      Database database,
      BooleanSupplier lostLink,
      Runnable announce) {
    this.node = node;
    this.neighborhood = neighborhood;
    this.database = database;
    this.lostLink = lostLink;
    this.announce = announce;
    this.timer = node.scheduler().timer(this::review);
    this.stagger = node.random().nextDouble();
  }

  void request(News news) {
    newLinks += news == News.LINKS ? 1 : 0;
    // A lost link is requested as PREFIXES, and the review tells the two apart.
    if (waitingSince.putIfAbsent(news, node.now()) == null || news == News.PREFIXES) {
      timer.within(0);
    }
  }

  void setCutOff(boolean any) {
    cutOff = any;
  }

  /** Another node has flooded a change. */
  void heard(News news, int bytes) {
    churn.count(news, weight(bytes), node.now());
  }

  /** This node has flooded a change, which tells all the news that was waiting. */
  void sent(News kind, int bytes) {
    long now = node.now();
    for (News news : News.values()) {
      if (waitingSince.containsKey(news) && dueAt(news) <= now) {
        account(news).spend();
        break;
      }
    }
    accounts.remove(News.DRIFT);
    account(News.DRIFT).spend();
    clear();
    churn.count(kind, weight(bytes), now);
    ownBytes = bytes;
    stagger = node.random().nextDouble();
  }

  private void review() {
    slowness = neighborhood.slowness();
    if (waitingSince.containsKey(News.PREFIXES) && lostLink.getAsBoolean()) {
      waitingSince.putIfAbsent(News.LOSS, node.now());
    }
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
    Long since = waitingSince.get(News.LINKS);
    long gathered =
        since == null || news.compareTo(News.LINKS) < 0 ? Nanos.LONG_AGO : since + gather();
    long allowed = account(news).availableAt();
    if (since != null && news == News.LINKS && cutOff) {
      allowed = Math.min(allowed, since + (long) (slowness * LONGEST_CUT_OFF));
    }
    return Math.max(gathered, allowed);
  }

  private void clear() {
    waitingSince.clear();
    newLinks = 0;
  }

  /** When a crowd starts, each node's first floods are long and all want to go at once. */
  private long gather() {
    long crowd = neighborhood.crowd();
    long links = Math.min(newLinks, neighborhood.links().size());
    double spread = Math.min(LONGEST_GATHER, slowness * links * crowd * crowd * GATHER / 64);
    return Math.max(GATHER, (long) (spread * (0.2 + 0.8 * stagger)));
  }

  private int nodes() {
    return Math.max(database.records().size(), neighborhood.crowd());
  }

  private double weight(int bytes) {
    return Math.max(1, slowness * bytes / BYTES_PER_FLOOD);
  }

  private Account account(News news) {
    return accounts.computeIfAbsent(news, Account::new);
  }
}
