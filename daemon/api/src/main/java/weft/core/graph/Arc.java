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
  /** The link's channel if either end knows it; both directions give the same answer. */
  public @Nullable Channel channel() {
    Channel first = (from < to ? fromRadio : toRadio).channel();
    return first != null ? first : (from < to ? toRadio : fromRadio).channel();
  }

  /** Whether it uses the air, and so interferes with others. */
  public boolean wireless() {
    return fromRadio.type() == LinkType.WIRELESS && toRadio.type() == LinkType.WIRELESS;
  }

  /** Whether it can carry IPv6. */
  public boolean carriesV6() {
    return fromRadio.linkLocal() != null && toRadio.linkLocal() != null;
  }
}
