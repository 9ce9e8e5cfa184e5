/**
 * A mesh as a value, for the lab and the simulator, and the files that describe one. It touches no
 * network.
 *
 * <h2>Foreign formats</h2>
 *
 * <ul>
 *   <li>NetJSON {@code NetworkGraph}, or the first in a {@code NetworkCollection}: {@code cost} as
 *       ETX, split evenly between the directions, unless {@code properties} has {@code
 *       link_quality} and {@code neighbor_link_quality}. With a metric other than ETX, links lose
 *       nothing.
 *   <li>meshnet-lab: {@code source_tq} and {@code target_tq}; {@code rate} and {@code latency}
 *       (ms), also with those prefixes; {@code type} ({@code vpn} is a tunnel, {@code other} a
 *       cable).
 *   <li>{@code meshviewer.json}: Host names, places, {@code source_tq} and {@code target_tq}, and
 *       {@code type}. A gateway announces {@code 0.0.0.0/0}. Offline nodes are left out.
 *   <li>hopglass's {@code graph.json} and {@code nodes.json}: The same. Name either file; the other
 *       lies beside it. Without {@code nodes.json}, nodes go by their IDs.
 *   <li>olsrd's jsoninfo, {@code /all} or {@code /topology/hna}: Link qualities and announced
 *       prefixes.
 *   <li>olsrd's txtinfo, likewise: The same. A link that costs 0.1 is a cable.
 * </ul>
 *
 * <p>All radios are on channel 1, and a link without a quality loses nothing. Repeated nodes and
 * links count once. IDs become names, with {@code _} for any character outside {@code
 * A-Za-z0-9_.:-}; the addresses are the lab's own. A map's host names lose their accents. A daemon
 * whose node is called {@code 7} or {@code 10.0.0.7} is named {@code n7} or {@code n10.0.0.7}.
 * Places appear in {@code weft lab check --json} and on the simulator's map, and do not change who
 * hears whom.
 */
@NullMarked
package weft.lab.topology;

import org.jspecify.annotations.NullMarked;
