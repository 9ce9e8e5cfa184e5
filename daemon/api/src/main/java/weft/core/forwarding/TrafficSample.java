package weft.core.forwarding;

import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;

/**
 * What the forwarding plane has carried. Counts are running totals of bytes, which may start again
 * from zero.
 *
 * @param interfaces by name; these include the router's own datagrams
 * @param nextHops IP bytes handed to each next hop (of weight 1), without the router's own
 *     datagrams; an idle one may be missing. Null where the host cannot count by next hop
 * @param meters IP bytes that left the host, by the number of the state's meter
 * @param used addresses in the watched prefixes that were the source or the destination of a packet
 *     within about the last second
 */
public record TrafficSample(
    Map<String, Totals> interfaces,
    @Nullable Map<NextHop, Long> nextHops,
    Map<Integer, Long> meters,
    Set<Address> used) {
  /** One interface's byte counts. */
  public record Totals(long received, long sent) {}
}
