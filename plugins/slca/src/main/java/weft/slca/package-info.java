/**
 * Mode {@code slca}: bandwidth reservations that move other traffic out of the way. This package
 * joins the parts to the router and answers its commands.
 *
 * <h2>How routes are computed</h2>
 *
 * <p>A link's cost in one direction is the paper's equation 3:
 *
 * <p>{@code cost = ETX × 1500 bytes / (rate − reserved − load)}
 *
 * <p>The divisor is at least 64 kbit/s (or a sixteenth of a slower link's rate), so a full link is
 * dear but usable. Every node computes from the same advertised values, in integers.
 *
 * <ol>
 *   <li>Reservations are sorted by priority, logical time, originator and ID. Each takes the path
 *       that is cheapest there and back, on the costs that the earlier ones leave and with no load,
 *       over links where it fits: rate / ETX − reserved is enough in both directions.
 *   <li>Best effort is routed on the costs that all reservations leave. Destination prefixes with
 *       traffic are ordered by when the traffic began, and each sees only the load of the older
 *       ones, plus what reserved flows send, for several seconds, beyond 9/8 of their rates. So no
 *       traffic flees its own load, and of two flows on one link only the younger moves. Idle
 *       destinations see all load.
 * </ol>
 *
 * <p>A node on a reserved path holds one table for the reservation and one rule for each direction
 * that it sends. Load comes from nftables counters. It is smoothed, held at its peak, and
 * advertised when it changes by a sixteenth of the link's rate. Without nftables, load and {@code
 * --idle} have no effect.
 *
 * <h2>Departures from the paper</h2>
 *
 * <ul>
 *   <li>Paper: Equation 2: residual = B_max − B, with B the probed bandwidth. Weft: rate − load.
 *       Reason: As printed it is zero on an idle link.
 *   <li>Paper: One load for all traffic. Weft: Older traffic's only, up to {@code load.max-share}.
 *       Reason: TCP fills any path and would flee it for ever. It also yields a share to a
 *       newcomer, so a full link is not a useless one.
 *   <li>Paper: Reservations in order of arrival. Weft: One order, carried in the message. Reason:
 *       Arrival differs from node to node, and different orders make loops.
 *   <li>Paper: The cheapest path. Weft: The cheapest that has the bandwidth. Reason: A short, slow
 *       path would hide a longer one that fits.
 *   <li>Paper: Entries for the flow at every node. Weft: Only along its path. Reason: A stray
 *       packet goes by best effort until it meets the path.
 *   <li>Paper: Carried in TC messages. Weft: Carried in Weft's own advertisement. Reason: olsrd
 *       nodes relay that unread, and late joiners fetch it.
 *   <li>Paper: A reservation only steers. Weft: It also sets a DSCP. Reason: Where there is one
 *       path, steering protects nothing.
 *   <li>Paper: Admission, priorities, a bound and idle release are left open. Weft: All four are
 *       built.
 * </ul>
 *
 * <h2>Limits</h2>
 *
 * <p>The load of a default route counts only while every other prefix on the same link is metered.
 * With more prefixes than meters, idle meters move on until they find the traffic. Where reserved
 * flows overlap, the one that names more ports gets the packet. Within a priority, configured
 * reservations come before those made by command. The DSCP is set up to the reserved rate, by a
 * token bucket that holds one second's worth. {@code PlanBenchmark} (JMH) times a full computation.
 */
@NullMarked
package weft.slca;

import org.jspecify.annotations.NullMarked;
