package weft.racarp.route;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import weft.core.forwarding.NextHop;
import weft.core.net.Prefix;
import weft.core.time.Nanos;
import weft.racarp.wire.Extension.Step;

/**
 * The paths to one prefix.
 *
 * <p>A route's label is its sequence number and the lowest cost that this node has advertised under
 * that number. A label only ever improves, and a path is live only if its neighbour advertised a
 * better label than this node's. Labels therefore improve strictly along any chain of live paths,
 * and no chain can close.
 */
public final class Route {
  static final long NEVER_ADVERTISED = 0xFFFF_FFFFL;
  private static final int MAX_RESTING = 8;

  /** What became of an advert. */
  public enum Verdict {
    ACCEPTED,
    /** Its sequence number is older than the route's. */
    STALE,
    /** It could loop, is filtered, or finds no room. */
    REFUSED
  }

  private final Prefix prefix;
  private final List<Path> paths = new ArrayList<>(2);
  private final Lifetime lifetime = new Lifetime();
  private int sequence;
  private long advertisedCost;
  private boolean vetted;
  private long numberedAt = Nanos.LONG_AGO;

  Route(Prefix prefix, int sequence, long advertisedCost) {
    this.prefix = prefix;
    this.sequence = sequence;
    this.advertisedCost = advertisedCost;
  }

  public Prefix prefix() {
    return prefix;
  }

  public int sequence() {
    return sequence;
  }

  /** When the present sequence number got its first path. */
  public long numberedAt() {
    return numberedAt;
  }

  public Lifetime lifetime() {
    return lifetime;
  }

  /** The live paths, best first, and then those that rest. Not to be changed. */
  public List<Path> paths() {
    return paths;
  }

  public boolean live() {
    return !paths.isEmpty() && paths.get(0).live();
  }

  /** The path that packets take, while the route is live. */
  public Path best() {
    return paths.get(0);
  }

  /** The next hops of the live paths, best first. */
  public List<NextHop> hops() {
    List<NextHop> hops = new ArrayList<>(paths.size());
    for (Path path : paths) {
      if (path.live()) {
        hops.add(path.link().hop());
      }
    }
    return hops;
  }

  long advertisedCost() {
    return advertisedCost;
  }

  /** Whether the label is known to be no worse than any that an earlier run advertised. */
  boolean vetted() {
    return vetted;
  }

  Verdict consider(Path offered, int maxNeighbors, long now) {
    Advert advert = offered.advert();
    if (Sequences.newer(sequence, advert.sequence())) {
      return Verdict.STALE;
    }
    if (advert.sequence() != sequence) {
      renumber(advert.sequence(), now);
    }
    vetted |= advert.fresh();
    boolean known = false;
    for (Iterator<Path> each = paths.iterator(); each.hasNext(); ) {
      Path old = each.next();
      boolean sameLink = old.link().hop().equals(offered.link().hop());
      if (sameLink && old.live() && old.advert().cost() <= advert.cost()) {
        known = true;
      } else if (sameLink || old.state() == Path.State.EXPIRED) {
        each.remove();
      }
    }
    if (advert.cost() >= advertisedCost) {
      return Verdict.REFUSED;
    }
    if (!known) {
      numberedAt = live() ? numberedAt : now;
      paths.add(offered);
      prune(maxNeighbors);
    }
    return Verdict.ACCEPTED;
  }

  /** Keeps the best neighbours whose paths differ in their first hop, each on all its channels. */
  private void prune(int maxNeighbors) {
    Collections.sort(paths);
    List<Path> leaders = new ArrayList<>();
    int resting = 0;
    for (Iterator<Path> each = paths.iterator(); each.hasNext(); ) {
      Path path = each.next();
      if (path.live() ? !admit(path, leaders, maxNeighbors) : ++resting > MAX_RESTING) {
        each.remove();
      }
    }
  }

  private static boolean admit(Path path, List<Path> leaders, int maxNeighbors) {
    boolean disjoint = true;
    for (Path leader : leaders) {
      if (leader.link().neighbor().equals(path.link().neighbor())) {
        return true;
      }
      disjoint &=
          !leader.firstHop().equals(path.firstHop())
              || !leader.advert().announcer().equals(path.advert().announcer());
    }
    return disjoint && leaders.size() < maxNeighbors && leaders.add(path);
  }

  /** Moves on to a newer sequence number, under which no path is known yet. */
  void renumber(int newer, long now) {
    sequence = newer;
    advertisedCost = NEVER_ADVERTISED;
    for (Path path : paths) {
      if (path.live()) {
        path.rest(Path.State.STALE, now);
      }
    }
  }

  /** Offers the best path to others, and gives up the paths that could then lead back here. */
  Advert advertise(boolean fresh, long now) {
    Path best = best();
    advertisedCost = Math.min(advertisedCost, best.cost());
    List<Step> steps = best.steps();
    Advert advert =
        new Advert(
            prefix,
            sequence,
            best.cost(),
            best.hopCount(),
            best.firstHop(),
            best.advert().announcer(),
            steps.subList(0, Math.min(steps.size(), Advert.MAX_STEPS)),
            fresh,
            lifetime.remaining(now));
    for (int i = paths.size() - 1; i > 0; i--) {
      if (paths.get(i).live() && paths.get(i).advert().cost() >= advertisedCost) {
        paths.remove(i);
      }
    }
    return advert;
  }
}
