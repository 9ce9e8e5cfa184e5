package weft.samer.mesh;

import java.util.BitSet;
import java.util.List;

/**
 * The highest PSA from one node to every other over paths of at most H hops: the Bellman-Ford
 * computation of the report's appendix. Round h reads only what round h − 1 wrote.
 */
final class WidestPaths {
  /** The PSA of a path with no links. */
  public static final long UNBOUNDED = Long.MAX_VALUE;

  private final long[] psaBps;

  /** Paths that do not pass through {@code avoided}, which may be -1. */
  public WidestPaths(LinkTable links, int source, int maxHops, int avoided) {
    psaBps = new long[links.size()];
    psaBps[source] = UNBOUNDED;
    BitSet changed = new BitSet();
    changed.set(source);
    for (int hops = 1; hops <= maxHops && !changed.isEmpty(); hops++) {
      long[] before = psaBps.clone();
      BitSet widened = new BitSet(links.size());
      for (int n = changed.nextSetBit(0); n >= 0; n = changed.nextSetBit(n + 1)) {
        for (int link = links.first[n]; link < links.first[n + 1]; link++) {
          int m = links.to[link];
          long through = Math.min(before[n], links.standingBps[link]);
          if (through > psaBps[m] && m != avoided) {
            psaBps[m] = through;
            widened.set(m);
          }
        }
      }
      changed = widened;
    }
  }

  /** The highest PSA to any of these nodes; 0, an infinite cost, if none is within H hops. */
  public long psaBps(List<Integer> targets) {
    long widest = 0;
    for (int target : targets) {
      widest = Math.max(widest, psaBps[target]);
    }
    return widest;
  }
}
