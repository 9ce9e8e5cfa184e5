/**
 * Installs new routes in an order that loops no packet, whichever mode has chosen them.
 *
 * <h2>Ordered updates</h2>
 *
 * <p>When nothing has failed, a node holds a route back until its new next hop cannot send packets
 * back to it.
 *
 * <ol>
 *   <li>The node sends a trace for the destinations concerned to the new next hop.
 *   <li>Each node passes the trace on along its installed route, and along the one that it is
 *       waiting to install.
 *   <li>If the trace has not come back within {@code healing.timeout}, the route is installed.
 *       Otherwise the node sends another, up to 64 times.
 * </ol>
 *
 * <p>Of the nodes on any loop, the last to send its trace would get it back, so no loop forms.
 * Routes move in the order of RFC 6976, at 170 ms for each node that must wait for another. That
 * RFC computes the order from the shortest paths before and after a single change. Weft asks for
 * it, which also holds for changes that overlap, for LIBRA's and SLCA's tables, for SAMER's
 * candidates and for a plugin's routes. RFC 8333's local delay covers only the loops beside a link
 * that goes down, and needs a repair path meanwhile.
 *
 * <ul>
 *   <li>A link or a prefix is lost: Every node installs all its routes at once, so healing does not
 *       wait. Packets can loop for as long as the flood takes.
 *   <li>A destination gets its first route, or loses its last: That takes effect at once. Its
 *       packets can follow a default route back until the flood has passed.
 *   <li>A trace is lost: The route is installed after one round, as if there were no order.
 *   <li>Traces exceed their budget on radios of known rate: The excess is lost, and is counted in
 *       {@code traces.dropped}.
 *   <li>The old route loops already: A second trace, to the old next hop, comes straight back, and
 *       the route is installed at once.
 *   <li>A node stops: It first advertises no links, and forwards until no neighbour holds a route
 *       through it: 0.34 s, and 5 s at most.
 * </ul>
 *
 * <p>The counters {@code routes.held} and {@code traces.sent} show the work. Fault runs give the
 * loops that remain.
 */
@NullMarked
package weft.core.order;

import org.jspecify.annotations.NullMarked;
