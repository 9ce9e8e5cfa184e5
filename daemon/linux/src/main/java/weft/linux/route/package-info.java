/**
 * Routes, rules and nexthop objects. Plans and differences are pure; only the reconciler and its
 * nexthop store write to the kernel.
 *
 * <h2>Routes</h2>
 *
 * <p>Gateways are {@code onlink}, so /32 addresses, one address on several interfaces and
 * point-to-point devices need no settings. Next hops on an interface without carrier are left out
 * at once. Backups are further routes at the next metrics.
 *
 * <p>The kernel gives local packets the first address of the interface that they leave by. Where
 * the mesh knows the interface by another address, Weft names that one as the route's source; where
 * it has none, the router ID, or in place of a drawn ID an address that the node announces. {@code
 * source} names one source for all IPv4 routes, and counts while the host has that address.
 *
 * <h2>Policy tables and rules</h2>
 *
 * <p>A policy table answers only where its route would also have won in {@code main}. Weft adds a
 * {@code throw} route, which sends the lookup on to the next rule, for:
 *
 * <ul>
 *   <li>each connected network or other route in {@code main} that lies inside one of the table's
 *       prefixes;
 *   <li>each such route to the same prefix with Weft's metric or a lower one, such as a local
 *       default;
 *   <li>each longer prefix of the base table that the policy table lacks.
 * </ul>
 *
 * <p>These follow your routes as they change. A base table other than {@code main} gives way in the
 * same manner, and Weft adds a rule that leads to it unless {@code table-rule = off}.
 *
 * <p>{@code default-table} takes the default routes out of the base table, as olsrd's {@code
 * RtTableDefault} does, and its rule follows the base table's. With {@code table-rule = off} it
 * gets no {@code throw} routes, so your rules decide between the mesh's default route and the
 * host's. A mode's policy tables keep their own.
 *
 * <h2>Beside a large routing table</h2>
 *
 * <p>Weft follows other programs' routes event by event, and remembers only those that concern it:
 * connected networks, default routes, routes at its own metrics, routes that one of its tables
 * could hide, and those that {@code redistribute} or {@code gateway.targets} ask for. It reads
 * {@code main}, its own tables and the tables that those two settings name. With {@code
 * gateway.interface} set, that is every table.
 *
 * <p>Once {@code main} has more than 1,000 routes of others, they get no {@code throw} routes for
 * the sake of a default route. For the rest of the run Weft lists its rules twice instead: first
 * without default routes and followed by {@code main}, then whole. With {@code table-rule = off},
 * do the same in your own rules.
 *
 * <p>A longer prefix in a policy table still gets a {@code throw} route for each of yours inside
 * it, and the first such prefix in a part of the address space that holds routes of yours makes
 * Weft read {@code main} again. {@code import.allow} keeps the mesh to its own ranges. {@code weft
 * lab bench --daemons weft --scenarios bgp} measures the daemon beside 900,000 routes.
 *
 * <h2>Nexthop groups</h2>
 *
 * <p>Routes that share next hops point at one group, so one write moves them all. Where running
 * flows should keep their next hop, the group is resilient: it has 256 buckets, and a bucket takes
 * new weights after one second without a packet.
 *
 * <p>Two things would make a running flow look idle, and Weft sees to both:
 *
 * <ul>
 *   <li>IPv4 does not hash for a group with one member. Such a group gets a second object for the
 *       same neighbour, so {@code ip route} lists that neighbour twice, with weights 255 and 1.
 *   <li>The router's own sockets cache their route. While they send more than 40 TCP segments or
 *       160 IPv4 UDP datagrams a second, Weft writes a group again, unchanged, four times a second
 *       (in IPv6, each group). That makes them look their routes up. Slower flows of the router's
 *       own may move.
 * </ul>
 *
 * <h2>Repair and restart</h2>
 *
 * <p>Netlink events tell Weft of another program's change, and it writes the difference at once.
 * When a link or an address goes, the kernel drops routes without an event, so Weft has it list the
 * routes of its own protocol again, and those of any protocol of which a remembered route needed
 * that link or address. After lost events it reads all its tables, but spends at most a tenth of
 * its time on that. What the kernel refuses is tried again at growing intervals of up to 30 s, and
 * logged if the refusal lasts.
 *
 * <p>The next run leaves what it finds in force until it has routes of its own, then keeps what is
 * right and sweeps the rest. The original sysctl values wait in the state directory, and count only
 * in the same boot and namespace. After a kill, {@code weft clean} removes all of it; run that
 * before a start with another {@code protocol}.
 */
@NullMarked
package weft.linux.route;

import org.jspecify.annotations.NullMarked;
