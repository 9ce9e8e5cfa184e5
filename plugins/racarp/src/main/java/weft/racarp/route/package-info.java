/**
 * The route table and the rule that keeps it free of loops. Nothing here sends a message.
 *
 * <h2>Freedom from loops</h2>
 *
 * <p>A node uses a path only if the neighbour advertised a newer sequence number, or the same
 * number with an EPD below the lowest that the node itself has advertised. Sequence numbers are
 * reserved in the state directory, 4,096 at a time.
 *
 * <p>A node that has just started does not know what it advertised before. For two lifetimes it
 * asks destinations for a new sequence number and accepts only those. A prefix can have several
 * announcers, of which one lags behind, so the state directory also holds a number above all that
 * the node has used for each network. {@code weft restart} hands the routes in use to the next run.
 *
 * <p>A lost route is held: its prefix stays away from the shorter routes around it, which could
 * lead back to a neighbour that missed the error. The hold lasts for one and a half lifetimes and a
 * second, and then until each neighbour has acknowledged a retraction. After a start, the networks
 * and nodes that the last run knew are held in the same way, for two lifetimes. The state directory
 * lists up to 1,024 networks and 4,096 nodes for this, and is written once for each new one.
 *
 * <p>This rule holds among Weft nodes whose {@code lifetime} is the same. A brief loop remains
 * possible in these cases:
 *
 * <ul>
 *   <li>A node's kernel follows its daemon by about a millisecond.
 *   <li>A node loses its state directory in a crash, and is back before its neighbours have
 *       noticed.
 *   <li>A neighbour runs Weft 0.1.0, which acknowledges a retraction without acting on it, and has
 *       missed every error.
 *   <li>The path passes plain AODV nodes, some of which change their next hop whatever the sequence
 *       number.
 * </ul>
 */
@NullMarked
package weft.racarp.route;

import org.jspecify.annotations.NullMarked;
