package weft.samer.metric;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import weft.core.graph.Arc;
import weft.core.net.Channel;
import weft.core.net.LinkMetrics;

/** The spectrum blocks that two neighbours share, and the throughput of each. */
public final class Blocks {
  /** The least T_f, in percent: a full channel still gives a newcomer some airtime. */
  public static final int LEAST_FREE_PERCENT = 5;

  private static final long MOST_BPS = 1_000_000_000_000L;

  private Blocks() {}

  /** B_b × (1 − p_loss), where 1 − p_loss = (1 − p_f)(1 − p_r), over the cost factor. */
  public static long idleBps(LinkMetrics link) {
    long delivered =
        Math.min(MOST_BPS, link.effectiveRateBps()) * link.lq() * link.nlq() / (255 * 255);
    return Math.max(100, delivered * 100 / Math.max(1, link.costPercent()));
  }

  /** T_f = min(T_f,i, T_f,j) in percent, from the busy shares at both ends; unknown is idle. */
  public static int freePercent(int busyHere, int busyThere) {
    return Math.max(LEAST_FREE_PERCENT, 100 - Math.max(0, Math.max(busyHere, busyThere)));
  }

  /** Thr_b = T_f × B_b × (1 − p_loss). */
  public static long throughputBps(int freePercent, LinkMetrics link) {
    return idleBps(link) * freePercent / 100;
  }

  /**
   * Of the arcs to one neighbour, those whose throughputs add up: the best one for each channel and
   * physical radio, and none with a primary user at either end.
   */
  public static List<Arc> usable(List<Arc> parallel, boolean v6) {
    List<Arc> bestFirst = new ArrayList<>(parallel);
    bestFirst.sort(Comparator.comparingLong(arc -> -idleBps(arc.metrics())));
    List<Arc> blocks = new ArrayList<>(bestFirst.size());
    for (Arc arc : bestFirst) {
      boolean open = !arc.fromRadio().primary() && !arc.toRadio().primary();
      if (open && (!v6 || arc.carriesV6()) && !competes(arc, blocks)) {
        blocks.add(arc);
      }
    }
    return blocks;
  }

  /** Whether two radio links may use the same air. An unknown channel may be any other unknown. */
  public static boolean overlap(@Nullable Channel one, @Nullable Channel other) {
    return (one == null || other == null) ? Objects.equals(one, other) : one.overlaps(other);
  }

  /**
   * The PSA of a link followed by a path. Where they use the same air, a packet takes the time of
   * both; where they do not, that of the slower, which is the paper's rule.
   *
   * @param shared the share of the link's channels that the path's first two hops use too
   */
  public static long joined(long linkBps, long onwardBps, double shared) {
    long narrow = Math.min(linkBps, onwardBps);
    return narrow
        - (long) (narrow * (1 - 1 / (1 + shared * narrow / Math.max(linkBps, onwardBps))));
  }

  private static boolean competes(Arc arc, List<Arc> blocks) {
    Channel channel = arc.channel();
    for (Arc block : blocks) {
      Channel taken = block.channel();
      if (arc.fromRadio().hardware() == block.fromRadio().hardware()
          || arc.toRadio().hardware() == block.toRadio().hardware()
          || (channel != null && taken != null && channel.overlaps(taken))) {
        return true;
      }
    }
    return false;
  }
}
