/**
 * Weft's nftables table, over raw netlink: traffic counts, packet edits and silence.
 *
 * <h2>Chains</h2>
 *
 * <p>Each chain exists only while it has work. Datagrams that the router sends from UDP ports 698,
 * 6698 and 654 pass all of them untouched and uncounted.
 *
 * <ul>
 *   <li>{@code nexthops}: Counts bytes by interface and next hop, for up to 4,096 next hops of each
 *       family.
 *   <li>{@code senders}: Counts the data from each neighbour, as proof of life.
 *   <li>{@code meters}: Counts the bytes of flows.
 *   <li>{@code use_in}, {@code use_out}: Notes up to 16,384 addresses that had mesh traffic in the
 *       last second.
 *   <li>{@code arriving}, {@code originating}, {@code leaving}: Set marks within {@code mark-mask},
 *       and DSCP, for a reserved flow up to its rate; ECN stays.
 *   <li>{@code silence}: Drops IP packets that would leave on a silenced radio; ARP is not
 *       affected.
 * </ul>
 *
 * <p>nftables cannot see the IPv6 next hop of an IPv4 packet. On an interface that has one, the
 * chain {@code departures} of a second table, {@code netdev weft}, counts IPv4 by Ethernet
 * destination. It needs Linux 5.16; on older kernels every link is taken to carry an equal share of
 * its interface's bytes.
 */
@NullMarked
package weft.linux.nft;

import org.jspecify.annotations.NullMarked;
