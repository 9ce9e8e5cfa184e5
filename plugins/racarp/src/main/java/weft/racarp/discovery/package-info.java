/**
 * Finding routes: the packets that wait, the requests that flood and the replies that return.
 *
 * <h2>Finding a route</h2>
 *
 * <p>Every copy of a request adds a path back, and a copy with a lower EPD is relayed again. The
 * reply returns along all those paths. A node keeps up to three neighbours whose paths differ in
 * the hop next to the destination, each on every channel that reaches it. A relay with a new enough
 * route answers in the destination's place.
 *
 * <p>Traffic in either direction keeps a route, which ends 10 s after its last packet. Every 2 s a
 * node renews its lease on the paths of a route in use, so that backups last as long as the flow.
 *
 * <p>A relay that loses its last path sends a RERR, and for half a second drops what still arrives:
 * the source may have a backup, and otherwise searches. After that the relay searches itself.
 *
 * <p>A route in use is searched for again only if it loses its last path, or if for 3 s one of its
 * links has twice the ETX, or twice the RTT and 20 ms more, that it was chosen with. A ring that
 * finds only a slow path is followed by one request across the whole mesh.
 *
 * <h2>On a slow, crowded channel</h2>
 *
 * <p>A flood can take longer than {@code search.hop-time} to pass a node. Where the driver or the
 * {@code rate} setting gives the links' rates, a node allows 12,000 bit times for each neighbour on
 * its most crowded radio, up to 100 ms: 36 ms for six neighbours at 2 Mbit/s. Rings, the jitter of
 * relays, repeats of replies and the 3 s for which a link must be worse before a new search stretch
 * in proportion. At over twice the setting the node also saves messages:
 *
 * <ul>
 *   <li>Usually: A copy that is 1.6% better is relayed or answered again. When crowded: It must be
 *       25% better, and one is relayed every 2 s.
 *   <li>Usually: A relay passes the reply along all its paths back. When crowded: Only to its best
 *       neighbour, on each channel. The destination still answers all.
 *   <li>Usually: A slow path brings a request across the whole mesh. When crowded: It does not.
 * </ul>
 *
 * <h2>Limits</h2>
 *
 * <ul>
 *   <li>Requests that a node starts: 10 a second, in bursts of 10 by default. Beyond that: They
 *       wait. Repairs of known routes go first, and have 4 of the burst to themselves.
 *   <li>Searches at a time: 256 for new addresses, 256 repairs by default. Beyond that: ICMP
 *       unreachable.
 *   <li>Waiting packets: 64 an address, 1 MiB in all, half of it for new addresses by default.
 *       Beyond that: The packet is dropped.
 *   <li>Routes: 20,000 by default. Beyond that: The newcomer is refused.
 *   <li>ICMP errors: 100 a second by default. Beyond that: None is sent.
 *   <li>Other nodes' requests remembered: 2,048 by default. Beyond that: The request is not
 *       relayed.
 * </ul>
 */
@NullMarked
package weft.racarp.discovery;

import org.jspecify.annotations.NullMarked;
