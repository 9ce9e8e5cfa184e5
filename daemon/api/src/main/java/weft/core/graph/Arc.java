package weft.core.graph;

import org.jspecify.annotations.Nullable;
import weft.core.net.Channel;
import weft.core.net.LinkMetrics;
import weft.core.net.LinkType;
import weft.core.net.Radio;

/**
 * One direction of a link that both ends advertise. Parallel links are separate arcs.
 *
 * @param from the sending node's index in the graph
 * @param metrics as the sending node advertises them
 * @param reverse as the receiving node advertises them for the way back
 * @param etxCost the cost that olsrd computes for it, cost factor included, in units of 1 / {@link
 *     LinkMetrics#ETX_ONE}
 */
public record Arc(
    int from,
    int to,
    Radio fromRadio,
    Radio toRadio,
    LinkMetrics metrics,
    LinkMetrics reverse,
    long etxCost) {
  /**
   * Two ends that measure one rate can advertise figures this far apart, each after its damping.
   */
  private static final double STEADY_SPREAD = 1.5;

  /** Under fading, rate control may be anywhere between 6 and 54 Mbit/s at either end. */
  private static final double FADING_SPREAD = 9;

  /** The link's channel if either end knows it; both directions give the same answer. */
  public @Nullable Channel channel() {
    Channel first = (from < to ? fromRadio : toRadio).channel();
    return first != null ? first : (from < to ? toRadio : fromRadio).channel();
  }

  /** Whether it uses the air, and so interferes with others. */
  public boolean wireless() {
    return fromRadio.type() == LinkType.WIRELESS && toRadio.type() == LinkType.WIRELESS;
  }

  /**
   * The mean of both directions' figures for a radio link, unless their rates plainly differ. Under
   * such costs the way back mirrors the way there, so a connection depends on half as many links.
   */
  public LinkMetrics balanced() {
    long slower = Math.min(metrics.rateBps(), reverse.rateBps());
    long faster = Math.max(metrics.rateBps(), reverse.rateBps());
    boolean fades = metrics.etx() + reverse.etx() > 2 * LinkMetrics.ETX_ONE;
    if (!wireless() || (slower > 0 && faster > (fades ? FADING_SPREAD : STEADY_SPREAD) * slower)) {
      return metrics;
    }
    return new LinkMetrics(
        (metrics.lq() + reverse.nlq()) / 2,
        (metrics.nlq() + reverse.lq()) / 2,
        Math.max(metrics.costPercent(), reverse.costPercent()),
        slower == 0 ? faster : slower + (faster - slower) / 2,
        metrics.rttMicros(),
        metrics.loadBps());
  }

  /** Whether it can carry IPv6. */
  public boolean carriesV6() {
    return fromRadio.linkLocal() != null && toRadio.linkLocal() != null;
  }
}
