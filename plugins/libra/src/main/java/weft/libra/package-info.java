/**
 * LIBRA, from Yang, Wang and Kravets, "Interference-aware Load Balancing for Multihop Wireless
 * Networks"; equation and section numbers are that paper's. The mode is a function from the
 * domain's graph to tables, rules and packet edits. It has no messages and no timers.
 *
 * <h2>The metric</h2>
 *
 * <ul>
 *   <li>Link from i to j on channel c: IRU = ETT × |N_i(c) ∪ N_j(c)| (equation 6).
 *   <li>Relay: CSC = w2 if it sends on the channel that it received on, else w1 (equation 7).
 *   <li>Relay, two-hop form: w2 + w3 in place of w2, and w3 in place of w1, if it sends on the
 *       channel of the hop before the last (equation 11).
 *   <li>Relay that changes channel within one radio: + w4 (equation 13).
 *   <li>Path: MIC = α ΣIRU + ΣCSC, with α = 1 / (N × min ETT) (equations 9, 10).
 * </ul>
 *
 * <p>Where α × IRU of the link that the relay sends on is above 1, w2 and w4 are multiplied by it.
 * So at the default weights a relay changes channel unless the other link's IRU is at least 1.5
 * times as high.
 *
 * <p>N is the number of nodes in the domain. N_i(c) holds those with a radio on channel c within
 * two radio hops of i, and i itself. Of several gateways a packet goes to the one with the least
 * MIC.
 *
 * <h2>The two-hop form</h2>
 *
 * <p>The packet carries the earlier channel in its DSCP field. The first stamp means "none of your
 * channels", and the others name the receiver's radios. A node clears the stamp on arrival, and
 * writes a new one only towards another node of the domain, so no socket, LAN, uplink or olsrd node
 * sees one.
 *
 * <ul>
 *   <li>A packet that starts at a node or in its LAN, with DSCP 0 takes the two-hop tables, and
 *       arrives with DSCP 0.
 *   <li>A packet that enters the domain over a mesh interface, with DSCP 0 takes the one-hop
 *       tables, and arrives with DSCP 0.
 *   <li>A packet that has a DSCP that is not a stamp in use takes the one-hop tables, and arrives
 *       with its DSCP.
 *   <li>A packet that has a DSCP that is a stamp in use takes either, and arrives with DSCP 0.
 * </ul>
 *
 * <p>The field has no spare values, so those in use are lost to senders. In use are the first m + 1
 * of {@code stamps}, where m is the most radios that a node has. The defaults are from RFC 2474's
 * pool for local use, and the first four, enough for three radios, map to Wi-Fi's best-effort
 * class. If your network uses them, name others. A node's radios beyond the list's length are not
 * charged w3.
 *
 * <h2>Departures from the paper</h2>
 *
 * <ul>
 *   <li>A node that the cheapest virtual path visits twice forwards by its last exit. Where 2 α IRU
 *       &lt; w2, a trip to a neighbour and back on other channels is cheaper than w2. No packet
 *       visits a node twice. The relay then pays a CSC that the search did not count, so such a
 *       path may be dearer than the best.
 *   <li>In the two-hop form such a destination takes the one-hop tables. The cut would change the
 *       stamp, and the next node might send the packet back.
 *   <li>Wires and tunnels have IRU = ETT, cost no CSC, and end the channel history. They interfere
 *       with nothing.
 *   <li>The search charges for turning round on a wire whose nodes all reach each other directly,
 *       and such a wire has a table like a radio. Else a cable to a second router on the roof would
 *       hide every CSC of the first. A node with over eight wires and tunnels is spared this.
 *   <li>w2 and w4 grow with a link whose α × IRU is above 1. Two hops that take turns lose time in
 *       proportion to their own ETT. The paper's fixed weights fit only links about as fast as the
 *       mesh's fastest. Beside one link four times as fast, they kept a relay on one channel in 6%
 *       to 15% of lines of two to four hops whose rates differed by up to a quarter.
 *   <li>Both directions of a radio link cost the same, and ties are broken alike both ways.
 *       Otherwise TCP's acknowledgements can return on the channel of the data's other hop, which
 *       halves the throughput.
 *   <li>min ETT is that of radio links. One gigabit cable would make all weights negligible.
 *   <li>Interference reaches two radio hops, and counts the domain's nodes. The paper senses 550 m
 *       and sends 250 m, and measures pairs by hand. Weft knows only links.
 *   <li>Channels that overlap count as one. A radio without a known channel takes that of the
 *       radios that it hears. The paper's channels are known and disjoint.
 *   <li>w4 applies in the one-hop form too, and has a default. The paper gives none. Between w2 and
 *       w2 + w3, it makes the two-hop form change channel at every other hop, as figure 10 asks.
 *   <li>Link state only. Weft has no distance-vector protocol.
 * </ul>
 *
 * <h2>Checks</h2>
 *
 * <p>{@code RandomNetworksTest} compares the paths with those of an exhaustive search. {@code
 * TablesBenchmark} times all tables of one node among 1,000. Only the one-hop form meets its target
 * of 20 ms.
 */
@NullMarked
package weft.libra;

import org.jspecify.annotations.NullMarked;
