package weft.samer.mesh;

import java.util.Arrays;
import java.util.List;
import weft.core.graph.MinHeap;
import weft.samer.metric.Blocks;

/**
 * The total order of the nodes for one destination. Every node computes the same one and forwards
 * only to earlier nodes, so no choice can close a loop.
 *
 * <p>Paths fall into tiers by their standing PSA, one for each halving below the destination's best
 * link. A tree grows from the destination and gives each node a level: its tier, then its hops.
 * Within a level, nodes that others' sideways flows lean on come first, so that a flow does not
 * turn the order against itself; then those with the higher PSA; then the lower address.
 */
final class Order {
  private static final long UNREACHED = Long.MAX_VALUE;

  /** Added to the tier of a path of over H hops, which thus follows all shorter ones. */
  private static final int TOO_LONG = 64;

  private final LinkTable links;
  private final int maxHops;
  private final long[] levels;
  private final long[] psaBps;
  private final int[] roots;

  // Of each node's path in the tree: its PSA by standing, and the air of one hop and of two.
  private final long[] standingBps;
  private final long[] firstAir;
  private final long[] air;

  Order(LinkTable links, int maxHops) {
    this.links = links;
    this.maxHops = maxHops;
    levels = new long[links.size()];
    psaBps = new long[links.size()];
    roots = new int[links.size()];
    standingBps = new long[links.size()];
    firstAir = new long[links.size()];
    air = new long[links.size()];
  }

  /** Orders the nodes for a destination, as far as the level of {@code last} and no farther. */
  void grow(List<Integer> announcers, int last) {
    Arrays.fill(levels, UNREACHED);
    Arrays.fill(psaBps, 0);
    MinHeap heap = new MinHeap();
    long bestBps = 0;
    for (int announcer : announcers) {
      levels[announcer] = 0;
      roots[announcer] = announcer;
      psaBps[announcer] = WidestPaths.UNBOUNDED;
      standingBps[announcer] = WidestPaths.UNBOUNDED;
      firstAir[announcer] = 0;
      air[announcer] = 0;
      heap.add(announcer, 0);
      for (int link = links.first[announcer]; link < links.first[announcer + 1]; link++) {
        if (links.back[link] >= 0) {
          bestBps = Math.max(bestBps, links.standingBps[links.back[link]]);
        }
      }
    }
    while (!heap.isEmpty() && heap.leastCost() <= levels[last]) {
      long level = heap.leastCost();
      int node = heap.poll();
      if (level == levels[node]) {
        settle(node, bestBps, heap);
      }
    }
  }

  private void settle(int node, long bestBps, MinHeap heap) {
    long level = levels[node];
    int hops = hops(node);
    int tier = (int) (level >> 32) % TOO_LONG;
    long psa = psaBps[node];
    for (int link = links.first[node]; link < links.first[node + 1]; link++) {
      int neighbor = links.to[link];
      long theirs = levels[neighbor];
      if (theirs < level && (int) theirs < hops) {
        psa = Math.max(psa, throughBps(link));
      } else if (theirs > level && links.back[link] >= 0) {
        int back = links.back[link];
        long width = Blocks.joined(links.standingBps[back], standingBps[node], shared(back));
        int worst = Math.max(tier, halvings(bestBps, width));
        long offered = (long) (hops < maxHops ? worst : worst + TOO_LONG) << 32 | (hops + 1);
        if (offered < theirs) {
          levels[neighbor] = offered;
          roots[neighbor] = roots[node];
          standingBps[neighbor] = 0;
          heap.add(neighbor, offered);
        }
        if (offered <= theirs && width > standingBps[neighbor]) {
          standingBps[neighbor] = width;
          firstAir[neighbor] = links.air[back];
          air[neighbor] = links.air[back] | firstAir[node];
        }
      }
    }
    psaBps[node] = psa;
  }

  /** The share of a link's channels that the path from its far end uses too. */
  double shared(int link) {
    return links.shared(link, air[links.to[link]]);
  }

  /** The PSA over a link and onwards. */
  long throughBps(int link) {
    return Blocks.joined(links.freeBps[link], psaBps[links.to[link]], shared(link));
  }

  /** How often {@code best} can be halved and still exceed {@code width}. */
  private static int halvings(long best, long width) {
    return best <= 2 * width ? 0 : 63 - Long.numberOfLeadingZeros((best - 1) / width);
  }

  boolean reaches(int node) {
    return levels[node] != UNREACHED;
  }

  int hops(int node) {
    return (int) levels[node];
  }

  /** The PSA of a node's best path that comes closer with every hop. */
  long psaBps(int node) {
    return psaBps[node];
  }

  /** The announcer whose branch of the tree holds a node; the mesh's own load never changes it. */
  int root(int node) {
    return roots[node];
  }

  boolean precedes(int one, int other) {
    if (levels[one] != levels[other]) {
      return levels[one] < levels[other];
    }
    int leaning = leanedOn(one) - leanedOn(other);
    if (leaning != 0) {
      return leaning > 0;
    }
    return psaBps[one] != psaBps[other] ? psaBps[one] > psaBps[other] : one < other;
  }

  /** The held links into a node from its own level, less those out of it. */
  private int leanedOn(int node) {
    int balance = 0;
    for (int link = links.first[node]; link < links.first[node + 1]; link++) {
      if (levels[links.to[link]] == levels[node] && links.back[link] >= 0) {
        balance += (links.held[links.back[link]] ? 1 : 0) - (links.held[link] ? 1 : 0);
      }
    }
    return balance;
  }
}
