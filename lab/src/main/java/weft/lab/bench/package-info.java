/**
 * {@code weft lab bench}: Weft and its peers, measured alike on the same meshes.
 *
 * <h2>Scenarios on ideal links</h2>
 *
 * <p>Idle figures are taken over {@code --window} (40 s), starting {@code --settle} (40 s) after
 * convergence.
 *
 * <ul>
 *   <li>{@code grid}: 4×4, one channel. Cold start: from the first launch until all pairs have
 *       answered a ping. Idle Ethernet bytes sent and share of a core, per node. Median resident
 *       memory. Bytes that each end of a link sends besides a 100 packet/s ping. Outage: the
 *       longest gap in such a ping between two neighbours whose link is silently cut, median of
 *       {@code --cuts} (3).
 *   <li>{@code ring}: Ring of 12. The same outage, with no local alternative.
 *   <li>{@code carrier}: 4×4, wired. The outage after a cable loses its carrier.
 *   <li>{@code soak}: Three separate pairs. For {@code --soak} (10 min) all cores spin and each
 *       pair pings: over 30% loss each way, over a 10 Mbit/s link offered 12 Mbit/s each way, and
 *       over a clean link. Counts how often a route to the peer is deleted.
 *   <li>{@code crowd}: 8×5 with diagonals, 20% loss, 2 Mbit/s shared. Control traffic in two
 *       successive windows, and its share of the channel.
 *   <li>{@code city}: All of {@code --topology}, with its published loss. The time to launch the
 *       daemons, two for each core at a time. The time from the last launch until the kernels'
 *       tables have led from every node to every other, or the pairs that still lack a route after
 *       three minutes. Idle traffic, processor time and memory as for {@code grid}.
 *   <li>{@code fed}, {@code fed-tenfold}: One daemon, and a neighbour that relays {@code
 *       --topology} to it, or ten copies, in olsrd's messages at 11 Mbit/s. Time from the first
 *       packet until all routes are in the kernel; the same for one new or lost link, median of 21;
 *       resident memory before and after.
 *   <li>{@code bgp}: Two nodes, one of which also has 900,000 routes in {@code main}, with 100
 *       changes a second. The share of a core and the memory of each. The time until a deleted
 *       route is back, median and slowest of 21.
 *   <li>{@code http}: As {@code fed}, with all four status ports on. How long the daemon takes to
 *       answer 200 probes a second, by a capture on its interface (needs {@code tcpdump} and {@code
 *       tshark}). One window, of a minute at most, alone, and one beside 230 HTTP clients a second:
 *       silent, slow and oversized ones, and ones that ask for each report and read it or never do.
 *       Then the protocol loop's processor time for its costliest report, median of 21; {@code
 *       bench.json} has each report's.
 * </ul>
 *
 * <h2>Scenarios on 802.11</h2>
 *
 * <p>Each runs once for each of {@code --seeds} (1,2,3), and the table gives the medians. {@code
 * --scenarios wifi} runs them all. Flows are iperf3's TCP with the machine's congestion control.
 * They start {@code --settle} (20 s) after their ends first reach each other, or at once with
 * static routes. {@code --duration} replaces the times below.
 *
 * <ul>
 *   <li>{@code block}: n1, n2, n3 above n4, n5, n6. Sides have 22 dB, diagonals 12 dB, and n1–n3
 *       and n4–n6 5 dB. Fading: 2 Hz. Traffic: n1 to n3, and n6 to n4. Time: 30 s.
 *   <li>{@code detour}: n1–n2 and n2–n3 have 30 dB, and n1–n3 6 dB. Fading: None. Traffic: n1 to
 *       n3. Time: 15 s.
 *   <li>{@code two-radios}: n1–n2 and n2–n3 have 28 dB on each of two channels. Fading: None.
 *       Traffic: n1 to n3. Time: 15 s.
 *   <li>{@code three-hops}: As {@code two-radios}, with n3–n4 as well. Static routes alternate the
 *       channels in both. Fading: None. Traffic: n1 to n4. Time: 15 s.
 *   <li>{@code eight-flows}: n1–n2 has 28 dB on each of two channels. Static routes hash the
 *       connections over both. Fading: None. Traffic: Eight connections from n1 to n2. Time: 15 s.
 *   <li>{@code strangers}: n1–n2–n5 is on a channel that another network fills to 80%. n1–n3–n4–n5,
 *       which static routes take, is on a free one. All links have 28 dB. Fading: None. Traffic: n1
 *       to n5. Time: 15 s.
 *   <li>{@code primary-user}: As {@code two-radios}. A primary user is away for 10 s and present
 *       for 10 s in turn, on the channel that n1 sends on when it first comes. Fading: None.
 *       Traffic: 100 UDP packets a second from n1 to n3. Time: 60 s.
 *   <li>{@code stream}, {@code stream-reserved}: n1–n2 and n2–n3 have 28 dB on one channel. The
 *       second scenario reserves the stream's rate, and needs {@code weft-slca}. Fading: None.
 *       Traffic: TCP and a UDP stream of 3 Mbit/s, both from n1 to n3. Time: 20 s.
 *   <li>{@code random}: The seed places eight nodes on one channel. The SNR falls with distance
 *       (exponent 3.5, shadowing 4 dB). Fading: 2 Hz. Traffic: Two flows of several hops, drawn
 *       from the seed. Time: 30 s.
 *   <li>{@code cut}, {@code cut-fading}: n2 and n3 each join n1 to n4, and hear each other, all at
 *       25 dB. Fading: None; 1 Hz. Traffic: n1 to n4, and 100 pings a second. Time: 5 s, then the
 *       first hop in use is cut.
 *   <li>{@code capacity}, {@code capacity-busy}: As {@code block}. Fading: None. Traffic: None; n1
 *       to n2, and n6 to n5, from the start. Time: Rates are read 30 s after the start.
 * </ul>
 *
 * <p>While the primary user is present, no frame on its channel arrives, whichever daemon runs.
 * Weft's nodes also get a sensor's report when it comes and goes.
 *
 * <p>Each run prints its figures as it ends, and {@code bench.json} keeps them under {@code runs}.
 *
 * <ul>
 *   <li>goodput: The payload of all TCP flows together.
 *   <li>packets lost, loss, delay: Of the UDP stream, whose packets have 1,250 bytes. The delay is
 *       one way, and is given as the median and the 95th percentile of the packets that arrived.
 *   <li>paths: The paths in the kernels' tables, and in how many samples each was seen, at one a
 *       second. {@code ?} marks a path that ends early.
 *   <li>route events: IPv4 routes that were added, changed or deleted in all kernels during the
 *       flows.
 *   <li>changes of a node in 10 s: The mean over all nodes, from 2 s into the flows. Route events
 *       within 20 ms are one change.
 *   <li>links down: How often a Weft node took a link down. The line {@code down} names the links
 *       with their SNR, as far as the rate-limited log does.
 *   <li>route moved, outage: The time from the cut until n1's kernel has another next hop, polled
 *       about every 20 ms, and the longest gap in the pings.
 *   <li>rates off, worst error: Each link's rate in {@code weft show neighbors}, against what TCP
 *       gets from a link of that SNR with the air to itself. Mode {@code olsr} measures no rates,
 *       and is left out.
 * </ul>
 *
 * <p>The static routes of {@code random} are those of least estimated airtime over links of at
 * least 12 dB. They are a fair choice, and may not be the best one.
 */
@NullMarked
package weft.lab.bench;

import org.jspecify.annotations.NullMarked;
