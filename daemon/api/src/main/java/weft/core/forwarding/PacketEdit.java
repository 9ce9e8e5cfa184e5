package weft.core.forwarding;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.core.net.Prefix;
import weft.core.net.Rate;

/**
 * Marks a packet or rewrites its DSCP. Every condition that is not null must hold.
 *
 * @param ingress the interface that it came in on; {@link #LOCAL} for the host's own packets. Null
 *     matches those too
 * @param egress the interface that it leaves on; only at {@link Hook#LEAVING}
 * @param nextHops next hops of weight 1, one of which it is handed to; only at {@link Hook#LEAVING}
 * @param mark 1 to 255, as an edit set it on arrival; only at {@link Hook#LEAVING}
 * @param destinations prefixes, one of which holds its destination
 * @param setMark 1 to 255, for a {@link Rule} to match
 * @param flow the flow that it belongs to
 * @param limit the most that the edit lets match, in IP bytes. It is a token bucket that holds a
 *     second's worth and {@link #LIMIT_BURST_BYTES}, and is asked after every other condition but
 *     {@code dscpBelow}
 * @param dscpBelow its DSCP is less than this
 */
public record PacketEdit(
    Hook hook,
    @Nullable String ingress,
    @Nullable String egress,
    @Nullable Set<NextHop> nextHops,
    @Nullable Integer mark,
    @Nullable Integer dscp,
    @Nullable Set<Prefix> destinations,
    @Nullable Integer setDscp,
    @Nullable Integer setMark,
    @Nullable Flow flow,
    @Nullable Rate limit,
    @Nullable Integer dscpBelow) {
  public static final String LOCAL = "lo";

  /** A full packet, so that one can pass however low the limit is. */
  public static final int LIMIT_BURST_BYTES = 1500;

  /** An edit for packets of any flow, at any rate. */
  public PacketEdit(
      Hook hook,
      @Nullable String ingress,
      @Nullable String egress,
      @Nullable Set<NextHop> nextHops,
      @Nullable Integer mark,
      @Nullable Integer dscp,
      @Nullable Set<Prefix> destinations,
      @Nullable Integer setDscp,
      @Nullable Integer setMark) {
    this(
        hook,
        ingress,
        egress,
        nextHops,
        mark,
        dscp,
        destinations,
        setDscp,
        setMark,
        null,
        null,
        null);
  }

  /** Raises a leaving flow's DSCP to this one, in as many packets as the rate covers. */
  public static PacketEdit raiseDscp(Flow flow, Rate limit, int dscp) {
    return new PacketEdit(
        Hook.LEAVING, null, null, null, null, null, null, dscp, null, flow, limit, dscp);
  }

  /** Keeps the later edits away from a leaving flow. */
  public static PacketEdit spare(Flow flow) {
    return new PacketEdit(
        Hook.LEAVING, null, null, null, null, null, null, null, null, flow, null, null);
  }

  /** The moments at which a packet can be edited. */
  public enum Hook {
    /** On arrival, before the route lookup. */
    ARRIVING,
    /** After the route lookup, on its way out. */
    LEAVING
  }
}
