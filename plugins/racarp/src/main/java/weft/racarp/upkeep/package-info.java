/**
 * Keeping routes: leases, errors, primary users, and the return of paths that were lost.
 *
 * <h2>Primary users</h2>
 *
 * <ul>
 *   <li>Region: The node neither sends nor accepts requests and replies on it. Paths over it are
 *       disabled.
 *   <li>Primary user active: The node sends one RERR-D and then nothing on it. Both ends switch to
 *       a backup.
 *   <li>Free again: The node sends RREQ-E, and the old paths come back without a flood.
 * </ul>
 *
 * <p>A path that is out of service is remembered for an hour. To bring it back, a node sends a
 * RREQ-E to that one neighbour, which passes it on along the paths that it remembers, and a RREP-E
 * returns.
 */
@NullMarked
package weft.racarp.upkeep;

import org.jspecify.annotations.NullMarked;
