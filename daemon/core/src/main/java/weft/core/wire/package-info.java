/**
 * Bytes to immutable records and back: olsrd's messages, Weft's extensions, and the probes.
 * Decoders change nothing, and throw only {@link weft.core.wire.Malformed}.
 *
 * <h2>Formats</h2>
 *
 * <p>Integers are big-endian. A field is a type (1 byte), a length (2) and a value; a zero byte in
 * place of a type is padding. Readers skip unknown fields and the unread end of known ones, and
 * relay advertisements unchanged, so a later release can add to both.
 *
 * <p>Type 221, beside each LQ_HELLO, TTL 1: version 1 (1), then fields.
 *
 * <ul>
 *   <li>1: run (4), radio ID (2), flags (1), database digest (4). Flags: 1 please answer, 2
 *       silenced, 4 on demand, 8 warming up.
 *   <li>2: cost factor in percent (2).
 *   <li>3: hold time in ms (4).
 * </ul>
 *
 * <p>Type 222, one piece of an advertisement: format 1 (1), zero (1), run (4), version (4), index
 * (2), count (2), length (2), bytes. The version's low 16 bits are the ANSN of its TC. The joined
 * pieces are fields; none at all is a goodbye.
 *
 * <ul>
 *   <li>1: parameter digest (4), mode name.
 *   <li>2: node name.
 *   <li>3: fixed layout (1): 0 etx_ff, 1 etx_ffeth.
 *   <li>4: alias (4).
 *   <li>5: IPv4 prefix: length (1), significant bytes.
 *   <li>6: IPv6 prefix and source prefix, each as in 5.
 *   <li>7: radio: ID (2), type (1: wireless, wired, tunnel), centre and width in MHz (2, 2),
 *       physical radio (2), busy percent or 255 (1), flags (1: 1 region, 2 primary user), low half
 *       of the link-local address (8).
 *   <li>8: link: neighbour (4), radio (2), its radio (2), OLSR quality field (4), LQ and NLQ (1,
 *       1); optionally cost percent (2), kbit/s (4), RTT in µs (4), load in kbit/s (4).
 *   <li>9: the mode's data.
 *   <li>10: none; the node's layout is fixed as {@code rfc3626}, or it has a neighbour that uses
 *       it.
 *   <li>11: revision of the protocol (1).
 * </ul>
 *
 * <p>A delta is also of type 222: format 2 (1), zero (1), run (4), version (4), the version that it
 * applies to (4), length (2), edits. Each edit is a count of bytes to keep (2), to drop (2) and to
 * insert (2), and then the inserted ones. It applies to the joined pieces, and what follows the
 * last edit is kept.
 *
 * <p>Probes: version 1 (1), type (1), then:
 *
 * <ul>
 *   <li>1 echo, 2 reply: number (2), sender's time (8); the reply adds µs held (4).
 *   <li>3 train packet, 4 result: train (2), index (1), count (1), padding; train (2), kbit/s (4).
 *   <li>5 pull: request (2), first and last originator (4, 4), count (2), pairs of originator (4)
 *       and version (4).
 *   <li>6 stored, 7 done: length (2), OLSR messages; request (2), last originator covered (4).
 *   <li>8 challenge, 9 proof: nonce (8).
 *   <li>10 extensions, a broadcast in the layout {@code rfc3626}: OLSR packet number (2), the
 *       messages of types 201, 202, 221 and 222.
 *   <li>11 multicast over IPv6, 12 the same as a copy: packet number (2), OLSR messages.
 *   <li>13 pull of recent changes: as 5, then the age in ms (2) up to which changes are wanted.
 *   <li>14 trace, 15 the same for IPv6: origin (4), number (2), whether it follows waiting routes
 *       (1), DSCP (1), the flow's source and destination prefix, protocol (1) and ports (2, 2),
 *       count (2), prefixes as in an advertisement.
 * </ul>
 *
 * <p>The signature ends a datagram on any port. Its header makes it an OLSR message of type 223 on
 * port 698, and an AODV extension of type 119 elsewhere, so a node without keys skips it. Then come
 * index (8), counter (4), destination (4), per key its ID (1) and the first 16 bytes of an
 * HMAC-SHA256, padding to a multiple of four, {@code WfT}, and the number of keys (1). Each MAC
 * covers the source address, the port, and the datagram up to the first key ID. An IPv6 source
 * counts whole, and an IPv6 destination is written as the XOR of its four words.
 *
 * <h2>Links over IPv6</h2>
 *
 * <p>An interface without IPv4 sends all of its messages on UDP 6698, from its link-local address.
 * OLSR packets go to ff02::1 as probes of type 11, with their IPv4 layout, so an olsrd for IPv6
 * never sees them. An interface with IPv4 sends a copy, type 12, while it has such a neighbour, and
 * ignores the copies of others. A hello lists a neighbour over IPv6 by its router ID.
 *
 * <p>Advertisements and TCs do not tell the two kinds of link apart. Only a link's own ends need to
 * know its next hop, so every node, olsrd too, computes the same paths as if it had IPv4, and no
 * mode's digest changes. For the same reason a drawn router ID stays a destination in every
 * computation, and only its route is left out. One unreachable route for 254.0.0.0/8 ends what
 * older nodes send to it.
 *
 * <p>A node draws another ID when it hears its own in another run's hello, or in an advertisement
 * that is newer than any earlier run of its own can have sent.
 */
@NullMarked
package weft.core.wire;

import org.jspecify.annotations.NullMarked;
