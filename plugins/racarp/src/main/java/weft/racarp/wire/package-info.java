/**
 * RFC 3561 messages and their extensions, to immutable records and back. It keeps no state.
 *
 * <h2>On the wire</h2>
 *
 * <p>Sizes are in bytes.
 *
 * <p>Plain AODV nodes skip these extensions, and get replies without them. A RREP-E with a lifetime
 * of 0 is a retraction. {@code weft decode} prints all of it.
 *
 * <ul>
 *   <li>Type 64, Subtype, in RREQ-E, RREP-E, RERR-D: the number 1 (1). A message without it is the
 *       normal form.
 *   <li>Type 65, Metric, in RREQ, RREP: flags (1: 1 for a fresh sequence number, 2 for a path with
 *       a plain node), prefix length (1), hops (1), EPD in µs (4), first hop (4), announcer (4).
 *   <li>Type 66, Wanted, in RREQ: new sequence number wanted (1), shortest prefix length (1).
 *   <li>Type 67, Answers, in RREP: RREQ ID (4).
 *   <li>Type 68, Step, in RREQ, RREP; one for each link: next node (4), centre and width in MHz (2,
 *       2), ETX × 256 (2), RTT and ELD in µs (4, 4).
 *   <li>Type 69, Band, in RERR-D; RREQ-E and RREP-E for a radio: router ID (4), radio ID (2),
 *       centre and width in MHz (2, 2).
 *   <li>Type 70, Token, in RREP, RREP-ACK: pairs the two (4). An unacknowledged reply is sent up to
 *       four times.
 *   <li>Type 71, Lease, in RREP-ACK: network (4), prefix length (1), sequence number (4),
 *       milliseconds left (4).
 *   <li>Type 72, Lengths, in RERR: each destination's prefix length (1).
 * </ul>
 */
@NullMarked
package weft.racarp.wire;

import org.jspecify.annotations.NullMarked;
