package weft.racarp.route;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.NextHop;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.time.Nanos;
import weft.racarp.wire.Extension.Step;

/**
 * The paths to one prefix.
 *
 * <p>A route's label is its sequence number and the lowest cost that this node has advertised under
 * that number. A label only ever improves, and a path is live only if its neighbour advertised a
 * better label than this node's. Labels therefore improve strictly along any chain of live paths,
 * and no chain can close. A plain node passes on hops and no cost, so an advert that has passed one
 * must also have no more hops than this node has advertised.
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
  private int advertisedHops = Integer.MAX_VALUE;
  private @Nullable Set<Address> retractedAt;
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

  /** The neighbours that have given up their paths through this node since the route was lost. */
  public Set<Address> retractedAt() {
    if (retractedAt == null) {
      retractedAt = new HashSet<>();
    }
    return retractedAt;
  }

  boolean isRetractedAt(Address neighbor) {
    return retractedAt != null && retractedAt.contains(neighbor);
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
        old.refresh(now);
      } else if (sameLink || old.state() == Path.State.EXPIRED) {
        each.remove();
      }
    }
    if (!feasible(advert)) {
      return Verdict.REFUSED;
    }
    if (!known) {
      numberedAt = live() ? numberedAt : now;
      paths.add(offered);
      prune(maxNeighbors);
    }
    return Verdict.ACCEPTED;
  }

  private boolean feasible(Advert advert) {
    return advert.cost() < advertisedCost
        && (!advert.plain() || advert.hopCount() <= advertisedHops);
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

  /** Moves on to another sequence number, under which no path is known yet. */
  void renumber(int other, long now) {
    sequence = other;
    advertisedHops = Integer.MAX_VALUE;
    retractedAt = null;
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
    advertisedHops = Math.min(advertisedHops, best.hopCount());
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
            best.advert().plain(),
            lifetime.remaining(now));
    for (int i = paths.size() - 1; i > 0; i--) {
      if (paths.get(i).live() && !feasible(paths.get(i).advert())) {
        paths.remove(i);
      }
    }
    return advert;
  }
}
