package weft.racarp.route;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.core.time.Nanos;
import weft.racarp.node.Link;
import weft.racarp.wire.Extension.Step;

/**
 * One way to a destination: a link, and what the neighbour there advertised. A path that is not
 * live carries nothing. It only says where to ask, and a new advert takes its place.
 */
public final class Path implements Comparable<Path> {
  private static final long FIRST_RETRY = 250 * Nanos.MILLISECOND;
  private static final long LAST_RETRY = 8 * Nanos.SECOND;

  /**
   * A plain relay keeps a route for ACTIVE_ROUTE_TIMEOUT, 3 s, and drops a packet that comes later.
   * A path through one ends earlier by one traffic sample and one upkeep.
   */
  private static final long PLAIN_LIFETIME = 2500 * Nanos.MILLISECOND;

  /** Whether a path can carry packets, or why not. */
  public enum State {
    LIVE(0),
    /** A primary user or its region bars the channel at one end. */
    DISABLED(30 * Nanos.SECOND),
    /** The link is lost, or the neighbour has lost its route. */
    DOWN(Nanos.SECOND),
    /** The route has moved on to a newer sequence number, which this neighbour has yet to offer. */
    STALE(40 * Nanos.MILLISECOND),
    EXPIRED(Nanos.MINUTE);

    /** How long the neighbour is given to offer the path again unasked. */
    private final long patienceNanos;

    State(long patienceNanos) {
      this.patienceNanos = patienceNanos;
    }
  }

  private final Advert advert;
  private final Address firstHop;
  private final Step learnedOver;
  private Link link;
  private State state = State.LIVE;
  private boolean linkUp = true;
  private long refreshedAt;
  private long restingSince;
  private long askAt;
  private long askedAt = Nanos.LONG_AGO;
  private long retryNanos = FIRST_RETRY;

  Path(Link link, Advert advert, Address self, long now) {
    this.refreshedAt = now;
    this.link = link;
    this.advert = advert;
    this.firstHop = advert.hopCount() == 0 ? self : advert.firstHop();
    this.learnedOver = link.step();
  }

  public Link link() {
    return link;
  }

  public Advert advert() {
    return advert;
  }

  public State state() {
    return state;
  }

  public boolean live() {
    return state == State.LIVE;
  }

  /** Equation 1. */
  public long cost() {
    return link.cost() + advert.cost();
  }

  public int hopCount() {
    return advert.hopCount() + 1;
  }

  public Address firstHop() {
    return firstHop;
  }

  /** The known links, from this node on. */
  public List<Step> steps() {
    List<Step> steps = new ArrayList<>();
    steps.add(link.step());
    steps.addAll(advert.steps());
    return steps;
  }

  /** Whether the link has grown much worse since the path was learned. */
  public boolean degraded() {
    Step step = link.step();
    return step.etx() >= 2 * learnedOver.etx()
        || step.rttMicros() > 2 * learnedOver.rttMicros() + 20_000;
  }

  /** The neighbour has offered the path again, or has had a packet on it. */
  public void refresh(long at) {
    refreshedAt = Math.max(refreshedAt, at);
  }

  /** Whether a plain relay, which takes no lease, may have let its route expire. */
  boolean lapsed(long now) {
    return live() && link.plain() && advert.hopCount() > 0 && now - refreshedAt >= PLAIN_LIFETIME;
  }

  /** Whether the neighbour can be asked for this path, and has not just been. */
  public boolean askable(long now) {
    return linkUp && !link.plain() && now - askedAt >= State.STALE.patienceNanos;
  }

  /** Whether it is time to ask the neighbour to offer this path again. */
  public boolean askDue(long now) {
    return !live() && askable(now) && askAt <= now;
  }

  /** Whether the neighbour has been asked since the link returned. */
  public boolean wasAsked() {
    return retryNanos > FIRST_RETRY;
  }

  public void asked(long now) {
    askedAt = now;
    askAt = now + retryNanos;
    retryNanos = Math.min(2 * retryNanos, LAST_RETRY);
  }

  /** The channel is free again, or the link is back. */
  public void enable(long now) {
    askAt = now;
    retryNanos = FIRST_RETRY;
    if (state == State.DISABLED) {
      state = State.DOWN;
    }
  }

  void rest(State why, long now) {
    if (live()) {
      restingSince = now;
    }
    state = why;
    askAt = now + why.patienceNanos;
  }

  long restingSince() {
    return restingSince;
  }

  /** Takes the link as it is now, or null while it is down. */
  void relink(@Nullable Link present, long now) {
    if (present != null) {
      link = present;
      if (!linkUp) {
        enable(now);
      }
    }
    linkUp = present != null;
  }

  /** Live paths first, then the cheapest; the rest only makes the order definite. */
  @Override
  public int compareTo(Path other) {
    if (live() != other.live()) {
      return live() ? -1 : 1;
    }
    if (cost() != other.cost()) {
      return Long.compare(cost(), other.cost());
    }
    if (hopCount() != other.hopCount()) {
      return Integer.compare(hopCount(), other.hopCount());
    }
    int byNeighbor = link.neighbor().compareTo(other.link.neighbor());
    return byNeighbor != 0
        ? byNeighbor
        : link.hop().interfaceName().compareTo(other.link.hop().interfaceName());
  }
}
