/**
 * The RACARP mode as the router sees it: the plugin, its events and its reports.
 *
 * <h2>Departures from the paper</h2>
 *
 * <ul>
 *   <li>Paper: A second path is kept only if it is no worse than the best. Weft: It is kept
 *       whenever it cannot loop. Reason: The best tends to arrive first, which leaves none of
 *       figure 11's backups.
 *   <li>Paper: Only the first copy of a request is relayed. Weft: Up to three better ones follow.
 *       Reason: The first to arrive is the quickest, and may be the lossiest.
 *   <li>Paper: Only the ends keep several paths. Weft: Relays do too. Reason: They can then switch
 *       without telling the source.
 *   <li>Paper: RREQ-E switches old entries back on. Weft: Each path is asked for again. Reason:
 *       After a long pause an old entry could loop.
 *   <li>Paper: Only data refreshes a route. Weft: Leases do too. Reason: No data passes along a
 *       backup.
 *   <li>Paper: Its own ETX and RTT probes. Weft: The link sensing of all modes. Reason: They
 *       measure the same.
 *   <li>Paper: Its own packet formats. Weft: RFC 3561 with extensions. Reason: tshark and other
 *       AODV nodes can read them.
 * </ul>
 *
 * <h2>Departures from RFC 3561</h2>
 *
 * <ul>
 *   <li>Section 5.1, 5.2: The multicast flags J and R have no effect. The RFC defines no multicast
 *       routing.
 *   <li>Section 6.1, 6.6.1: A destination takes up any newer number that a request asks for.
 *       Section 6.1 says so, and section 6.6.1 only allows the next one. Several gateways need the
 *       first rule.
 *   <li>Section 6.2, 6.7: Paths are ranked by EPD, and several are kept. RACARP requires it.
 *   <li>Section 6.2, 6.11: There are no precursor lists, and every RERR is broadcast. Any neighbour
 *       that heard a request may hold a backup.
 *   <li>Section 6.3, 6.4, 10: Rings are 4, 8 and 35 hops, a hop is allowed 5 ms, and a route lasts
 *       10 s. The first packet waits less. All are settings.
 *   <li>Section 6.5: Up to three better copies of a request are relayed too. A request is
 *       remembered for 3 s. The first copy may have come the worst way. Requests travel faster than
 *       the RFC assumes.
 *   <li>Section 6.5, 6.7: A message creates no route to the neighbour that relayed it. Such a route
 *       has no sequence number. A hello, a probe or a search supplies one.
 *   <li>Section 6.6.2: A relay does not answer from a path through a plain relay. It cannot see
 *       whether that path passes the node that asks.
 *   <li>Section 6.8: Replies to plain nodes ask for no RREP-ACK. A neighbour is blacklisted until
 *       it answers a probe. One mechanism finds dead and one-way links, and a node that returns
 *       need not wait.
 *   <li>Section 6.9, 6.10: Weft nodes send each other no AODV hellos. The link sensing of all modes
 *       watches their links.
 *   <li>Section 6.11: A lost route is remembered for an hour, not for DELETE_PERIOD. Its paths can
 *       come back without a flood.
 *   <li>Section 6.12: A relay sends its RERR first, and searches after half a second. It neither
 *       sends nor passes on the N flag. The source may have a backup.
 *   <li>Section 6.13: A node takes part at once after a start. It accepts only new numbers, in
 *       place of 15 s of silence.
 *   <li>Section 7: All announcers of a network answer, and a default route is a network. The
 *       nearest gateway should win, not the lowest address.
 * </ul>
 *
 * <h2>Beside plain AODV</h2>
 *
 * <ul>
 *   <li>Broadcasts: It sends to 255.255.255.255. Some nodes hear only their subnet's broadcast
 *       address, so a copy goes there on an interface with a plain neighbour, and with every
 *       request across the whole mesh.
 *   <li>Hellos: It sends one a second on an interface where it has heard a plain node within 15 s.
 *   <li>Lost neighbours: It probes a plain next hop in use every second, with a request for that
 *       node itself. Four unanswered probes, 250 ms apart, end the link until one is answered. The
 *       link also ends when the neighbour's hellos stop. If traffic is flowing, one request then
 *       crosses the mesh, which turns the routes to this node away from that link.
 *   <li>Lifetimes: A plain relay takes no lease and keeps a route for 3 s. A path through one
 *       therefore ends 2.5 s after its last packet, and the next packet waits for a search.
 *   <li>Errors: A plain node may know a network only by the address that it asked for, so a RERR
 *       names those addresses too. A packet without a route brings a RERR for its destination, and
 *       a daemon that stops sends one for every route.
 *   <li>Reboots: A plain node may start again from sequence number 0. Its neighbours accept that at
 *       once. Other nodes accept it once they have no path and no neighbour can be building on the
 *       old number, which takes at most the time of a hold.
 * </ul>
 */
@NullMarked
package weft.racarp;

import org.jspecify.annotations.NullMarked;
