package weft.core.forwarding;

import org.jspecify.annotations.Nullable;

/**
 * Sends matching packets to a policy table. If that has no route, the next rule is tried, and last
 * the base table.
 *
 * @param rank 0 to {@link #MAX_RANK}; lower ranks are tried first, equal ones in any order
 * @param ingress the interface that the packet came in on, or null for any and for local packets
 * @param mark 1 to 255 as a {@link PacketEdit} set it, or 0 for any
 */
public record Rule(int rank, Flow flow, @Nullable String ingress, int mark, int table) {
  public static final int MAX_RANK = 999;
}
