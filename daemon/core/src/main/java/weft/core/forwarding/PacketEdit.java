package weft.core.forwarding;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.core.net.Prefix;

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
    @Nullable Integer setMark) {
  public static final String LOCAL = "lo";

  /** The moments at which a packet can be edited. */
  public enum Hook {
    /** On arrival, before the route lookup. */
    ARRIVING,
    /** After the route lookup, on its way out. */
    LEAVING
  }
}
