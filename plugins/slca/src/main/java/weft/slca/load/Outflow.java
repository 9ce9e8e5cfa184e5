package weft.slca.load;

import org.jspecify.annotations.Nullable;
import weft.core.forwarding.Flow;
import weft.core.forwarding.NextHop;
import weft.core.net.Prefix;
import weft.slca.bulletin.Exit;
import weft.slca.reservation.Reservation;

/**
 * Packets that this node may meter, and the link that they leave on.
 *
 * @param reservation null for the best-effort traffic to a prefix
 */
public record Outflow(
    Flow flow, @Nullable Reservation reservation, Exit exit, NextHop hop, long linkRateBps) {
  /** All packets to a prefix. */
  public static Flow towards(Prefix destination) {
    return new Flow(Prefix.all(destination.v6()), destination, 0, 0, 0);
  }

  /** Whether every packet of the inner flow belongs to the outer. */
  public static boolean covers(Flow outer, Flow inner) {
    return outer.to().contains(inner.to())
        && outer.from().contains(inner.from())
        && (outer.protocol() == 0 || outer.protocol() == inner.protocol())
        && (outer.sourcePort() == 0 || outer.sourcePort() == inner.sourcePort())
        && (outer.destinationPort() == 0 || outer.destinationPort() == inner.destinationPort());
  }
}
