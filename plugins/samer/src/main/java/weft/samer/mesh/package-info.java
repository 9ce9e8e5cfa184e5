/**
 * The slow time scale: the candidate mesh, from advertised values alone and in integers, so that
 * all nodes agree. It touches no router state, and so runs off the router's thread.
 *
 * <h2>The candidate mesh</h2>
 *
 * <p>A node samples SThr once a second, and at once when Thr jumps. It advertises a change of 25%
 * or more straight away (three in a burst, then one a second), and a smaller one every 10 s. Each
 * link has two advertised values:
 *
 * <ul>
 *   <li>free is SThr, which is what a new flow would find;
 *   <li>standing is SThr before the mesh's own load. A fall in free time is put down to the node's
 *       own traffic for up to four times that traffic's airtime, since the same packets are heard
 *       again from the hops before and after. Only what remains lowers the standing, after one to
 *       two seconds.
 * </ul>
 *
 * <p>For each destination, all nodes compute the same order. Paths fall into tiers, one for each
 * halving of their standing PSA below the destination's best link, and a tree grows from the
 * destination by:
 *
 * <ol>
 *   <li>the tier (paths of over H hops come last);
 *   <li>hops;
 *   <li>holds: a node comes before one whose sideways flows have used it in the last 30 s;
 *   <li>PSA, highest first;
 *   <li>router ID.
 * </ol>
 *
 * <p>A neighbour is a candidate if all of these are true:
 *
 * <ul>
 *   <li>It is earlier in the order. So no choice among candidates can loop, once all nodes hold the
 *       same advertisements.
 *   <li>It has fewer hops to go. With as many it is a sidestep, which needs a PSA {@code
 *       sidestep-gain} times higher, or a hold.
 *   <li>The widest path of at most H hops through it costs at most C. The widest neighbour that
 *       comes closer always passes.
 * </ul>
 *
 * <p>A prefix with several announcers has one tree grown from all of them, and new flows may go to
 * any. A default route is the exception, since a connection that moves between gateways that
 * translate addresses breaks. A node keeps to the gateway whose branch it is on, which changes with
 * the topology and the standings but not with the mesh's own load. {@code spread-gateways = on}
 * lifts that.
 *
 * <p>IPv6 has its own order, over the links that can carry it.
 *
 * <p>The mesh is computed off the protocol thread, so probes never wait for it. Every change of the
 * topology starts a computation without delay. Meanwhile a lost link is already out of the kernel's
 * groups, and a destination with no candidate left takes its ETX route.
 */
@NullMarked
package weft.samer.mesh;

import org.jspecify.annotations.NullMarked;
