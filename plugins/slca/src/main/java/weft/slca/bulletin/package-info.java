/**
 * What nodes tell each other in their advertisements, and for how long it holds.
 *
 * <h2>Wire format</h2>
 *
 * <p>A node's mode data is empty, or a version (1 byte, 1), a serial number (2) that changes with
 * every refresh, and fields of type (1), length (2) and value. Numbers are big-endian. Unknown
 * types and bytes after a known value are skipped.
 *
 * <ul>
 *   <li>1, reservation: ID 4, logical time 4, validity in ms 4, bit/s 8, priority 1, idle time in s
 *       4, IP protocol 1, {@code sport} 2, {@code dport} 2, IP version 1, {@code from} and {@code
 *       to} 4 or 16 each.
 *   <li>2, load: neighbour 4, own radio 2, neighbour's radio 2, kbit/s 4, logical time 4, IP
 *       version 1 (0: reserved flows' excess, and no prefix), prefix length 1, the prefix's leading
 *       bytes.
 *   <li>3, idle: originator 4, ID 4: this end of the path has sent nothing for the idle time.
 * </ul>
 */
@NullMarked
package weft.slca.bulletin;

import org.jspecify.annotations.NullMarked;
