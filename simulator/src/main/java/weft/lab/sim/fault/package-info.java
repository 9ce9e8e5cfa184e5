/**
 * Seeded fault runs on the virtual mesh. What should hold is worked out from a record of the faults
 * alone, never from a router. The modes are known only by their settings and commands.
 *
 * <h2>Meshes and faults</h2>
 *
 * <p>A seed draws 4 to 60 nodes, or up to {@code --nodes}, with up to three radios and a wire each,
 * and up to three flows at a time. Half of the meshes have at most 7 nodes, and one in eight has
 * over 30. With {@code --topology} the mesh is a connected piece of any topology that the lab
 * reads. Some meshes have keys, an address for each interface, measured rates, or prefixes: shared
 * ones, default routes and IPv6. Half of LIBRA's meshes use the two-hop form. In {@code mix}, the
 * nodes run two to four modes. In every third seed some or all interfaces have no IPv4 address, and
 * may gain or lose one.
 *
 * <p>First the mesh goes through 10 to 20 overlapping changes in which nothing fails: new links,
 * costs, rates and prefixes, busy channels, reservations and goodbyes. Then it starts afresh, some
 * nodes with sequence numbers that are about to wrap, and gets 5 to 25 faults, which overlap too.
 * Each lasts from a millisecond to 50 s. One in six of the cuts, partitions, stops, losses of
 * carrier and primary users stays for good. Half of the seeds have only plain failures. They leave
 * out loss, duplication, reordering, filtered frames, suspends, kills, stalls, forgeries and
 * changes of keys.
 *
 * <ul>
 *   <li>Links: Silent and one-way cuts, flapping, partitions; loss up to 95% or as published,
 *       duplication, reordering over up to 500 ms, only broadcasts, only small frames.
 *   <li>Interfaces: Loss of carrier, a deleted device, a primary user or its region, a busy
 *       channel.
 *   <li>Nodes: Stop, power-off, suspend and kill, each with or without the state directory; a
 *       stalled process, a forged goodbye under any version.
 *   <li>Settings: Other prefixes, other keys, another mode; SLCA reservations made, removed and run
 *       out.
 * </ul>
 *
 * <h2>Checks</h2>
 *
 * <ul>
 *   <li>During the changes, finding {@code loop}: No packet loops, however briefly. One to a
 *       destination that has just come or is going may loop for 1 s.
 *   <li>After plain failures, finding {@code loop}: No loop lasts over 1 s.
 *   <li>Within 45 s of the last fault, finding {@code unreachable}, {@code loop}: The running flows
 *       arrive.
 *   <li>After 45 s of silence, finding {@code unreachable}, {@code loop}: Every node reaches each
 *       address and prefix that the links allow. No packet loops, whatever its destination.
 *   <li>After 45 s of silence, finding {@code links}: A node has as many links up as work.
 *   <li>After 45 s of silence, finding {@code forwarding}: No route, next hop, rule, table, group,
 *       packet edit or meter is there for what is gone. RACARP has no route left.
 *   <li>After 45 s of silence, finding {@code reservations}: Each SLCA node knows just those of its
 *       domain.
 *   <li>Within 2 more minutes, finding {@code memory}: No collection inside a router is larger than
 *       in a mesh that was started afresh in the same shape.
 *   <li>2 s after each of six nodes' goodbye, finding {@code stop}: The others hold nothing of it.
 *   <li>Throughout, finding {@code exception}, {@code storm}: No router throws, and no second has
 *       over 4,000 packets and route changes a node.
 * </ul>
 *
 * <p>Some tables remember for longer by design: the topology database for 20 minutes, RACARP's lost
 * routes for an hour. Every 50th seed waits for those too, and the others leave them out, along
 * with the timers of nodes that have keys, run RACARP or have a link with a cost factor. Tables
 * with an entry for each fixed name are never compared, nor are a mode's current plan and choices
 * that depend on history, such as relays and SAMER's groups, nor RACARP's stored list of at most
 * 4,096 nodes. {@code ChecksTest} shows each check failing on a flaw made for it.
 *
 * <p>Whenever a node's forwarding changes, a packet to each destination concerned is followed from
 * every node. The table {@code loops} gives how long the loops lasted, by the worst that had
 * happened to the mesh: {@code change}, {@code arrival} (a destination came or went), {@code
 * failure}, {@code loss} (of the routers' packets) or {@code stall} (a kernel forwarded without its
 * daemon, or a neighbour lied). Links here have no queues and share no airtime, and the kernel is a
 * model; the lab tests the real one.
 */
@NullMarked
package weft.lab.sim.fault;

import org.jspecify.annotations.NullMarked;
