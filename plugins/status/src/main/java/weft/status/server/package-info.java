/**
 * A TCP server for one short request, by HTTP or as a bare line, that bounds its clients.
 *
 * <h2>Limits</h2>
 *
 * <p>Each service has its own threads. The protocol loop hands over a snapshot of a topic at most
 * once a second, however many clients and services want it. An answer is then kept for a quarter of
 * a second, a large one for 4 ms a kilobyte, and a slow one ten times as long as it took, up to ten
 * seconds. It can be that much out of date.
 *
 * <ul>
 *   <li>Only GET and HEAD, and one request on a connection. Beyond that: 405; further requests are
 *       ignored.
 *   <li>A request line has 2 KiB, its headers 8 KiB, and all input 32 KiB. Beyond that: 414 or 431,
 *       or the client is dropped.
 *   <li>A request is complete within 5 s, and its answer read within 30 s. Beyond that: The client
 *       is dropped.
 *   <li>64 clients. Beyond that: The oldest client of the address that has the most is dropped.
 *   <li>Unread answers fit in 16 MiB. Beyond that: The oldest readers are dropped.
 *   <li>Four addresses are explained in a second. Beyond that: 429.
 * </ul>
 */
@NullMarked
package weft.status.server;

import org.jspecify.annotations.NullMarked;
