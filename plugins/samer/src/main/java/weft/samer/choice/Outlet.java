package weft.samer.choice;

import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.NextHop;
import weft.core.net.Channel;

/**
 * The link to one neighbour as it is at present, over all its usable blocks.
 *
 * @param freeBps Thr = Σ a_b × Thr_b
 * @param hops one for each block, weighted
 * @param inUse whether flows are going over it
 */
public record Outlet(List<Block> blocks, long freeBps, List<NextHop> hops, boolean inUse) {
  /**
   * One block's reading.
   *
   * @param freePercent T_f
   * @param idleBps the throughput with the channel idle, before the weight a_b
   * @param freeBps a_b × Thr_b
   * @param standingBps the same, had this node's radio no traffic of its own
   */
  public record Block(
      NextHop hop,
      @Nullable Channel channel,
      int freePercent,
      long idleBps,
      long freeBps,
      long standingBps) {}
}
