/**
 * The fast time scale: the choice among candidates by local readings, as next-hop groups.
 *
 * <h2>The choice</h2>
 *
 * <p>A candidate is worth the PSA of its link's present Thr joined with its advertised PSA onwards.
 * The present choice stays unless another is 20% better, or is shorter and no worse. This step
 * floods nothing.
 *
 * <p>A node whose links all share a radio gains nothing by sending new flows to an idle neighbour,
 * since they would take their air from the running ones. With {@code shared-air} on, such a node
 * advertises and chooses by standing alone, so the mesh's own load moves none of its routes. When
 * its choice does change, running flows move too. What follows is about the other nodes.
 *
 * <p>Destinations with the same choice share one resilient nexthop group, so one write moves them
 * all.
 *
 * <ul>
 *   <li>Each radio to the chosen neighbour: Up to 256, by the mean of its free and standing
 *       throughput.
 *   <li>Each radio to a former choice, while it carries traffic and is a candidate: 1; it keeps the
 *       flows that it has.
 * </ul>
 *
 * <ul>
 *   <li>The mesh's own flows fill the path. New flows: Take another candidate. Running flows: Stay.
 *   <li>Strangers fill the channel. New flows: Take another candidate. Running flows: Move when the
 *       neighbour stops being a candidate.
 *   <li>A primary user appears, or the link fails. New flows: Take another radio or candidate.
 *       Running flows: Move at once.
 *   <li>Another radio to the chosen neighbour comes up. New flows: Are spread over all. Running
 *       flows: Are spread anew, unless a former choice still has flows.
 * </ul>
 */
@NullMarked
package weft.samer.choice;

import org.jspecify.annotations.NullMarked;
