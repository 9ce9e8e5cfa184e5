/**
 * How advertisements travel: sent by their node, relayed once, and fetched where they were lost.
 *
 * <h2>Flooding</h2>
 *
 * <p>Hellos start 100 ms apart and slow to {@code olsr.hello-interval}. They choose relays (MPRs),
 * which pass on every message once, known or not. Duplicates are recognised by an exact set of
 * recent messages rather than by a window of numbers, so a restart has no state to upset.
 *
 * <p>A node's advertisement says all about it at once: mode, name, addresses, prefixes, radios,
 * every parallel link, and its mode's own data. A newer version replaces it whole. While the mesh
 * has an olsrd node, the same facts go out as LQ_TC, MID, HNA and a nameservice message. A change
 * is flooded at once, within its budget. Flooded messages are split to fit an MTU of 576.
 *
 * <p>A change travels as a delta, which holds only the bytes that differ from the last version. It
 * goes whole if it adds a link to a short advertisement, since the nodes behind that link may lack
 * the last version. Deltas and ordered updates are used only while every known node advertises
 * revision 1 of the protocol. Beside olsrd or the first release, which is revision 0, Weft sends
 * whole advertisements and installs routes at once.
 *
 * <p>Nothing is acknowledged. Each hello carries a digest of the database, and a node that hears
 * another digest than its own lists what it holds and is sent what it lacks. It first lists only
 * the changes of the last ten seconds, which repairs a lost flood in one exchange. If that brings
 * nothing it lists all, and so a new neighbour gets the whole database. An answer that is asked for
 * twice goes in small packets, and a warning names the link's real MTU if large ones vanish on it.
 * So among Weft nodes an unchanged advertisement is renewed only every ten minutes.
 *
 * <h2>Bounds</h2>
 *
 * <p>The loss of a link is flooded at once, whatever else is going on. It needs no budget: a link
 * can be lost only as often as it was advertised, its return is paced, and a link that keeps
 * failing is made dear.
 *
 * <p>Each other kind of news has a budget for the whole mesh. Every node counts the changes that it
 * hears of that kind, of those above it in the list, and of lost links. While they are well under a
 * budget it floods at once. As they near it, its pause grows to an equal share of the budget. So
 * the sum does not grow with the mesh, and lesser news never holds up greater.
 *
 * <ul>
 *   <li>An interface, a prefix or the mode. Floods a second, whole mesh: 6. Burst of one node in a
 *       busy mesh: 3.
 *   <li>A new link, or a rate that has risen by half. Floods a second, whole mesh: 4. Burst of one
 *       node in a busy mesh: 3.
 *   <li>The mode's own data. Floods a second, whole mesh: 3. Burst of one node in a busy mesh: 2.
 *   <li>A figure that has moved. Floods a second, whole mesh: 0.5. Burst of one node in a busy
 *       mesh: 1.
 * </ul>
 *
 * <p>An advertisement counts as one flood for each 1,000 bytes. On radios known to be slower than
 * 11 Mbit/s it counts for more in proportion, up to elevenfold. The price is stale news while a
 * large mesh is restless: if all of 160 nodes have figures to report, each does so about every five
 * minutes. A new link without which a neighbour has no route waits 5 s at most, or longer in
 * proportion on slow radios. Repeats of an unchanged advertisement, and so the pace beside olsrd,
 * are outside the budgets.
 *
 * <p>In modes {@code olsr} and {@code ett}, a new figure for a link's loss is not flooded if it can
 * move no route. That is so if the link is the only way, or if a detour is cheaper both before and
 * after. The figure goes along with the node's next advertisement, so {@code weft show topology}
 * elsewhere may be up to ten minutes behind.
 *
 * <ul>
 *   <li>First floods: New links are gathered for 30 ms, and for up to 10 s when many come up in a
 *       crowd.
 *   <li>Relays: They are a greedy cover of the nodes two hops away, and include a way to each that
 *       delivers three quarters of what the best does. With more than four links on an interface, a
 *       node relays an advertisement only if its first copy asks for that. An advertisement that is
 *       no news is not relayed, except beside olsrd. In a burst, relays share one packet every 30
 *       ms; a lost link does not wait for it.
 *   <li>Several radios: A flood goes out on as few as reach every neighbour, twice if there are at
 *       most four. Like radios take turns.
 *   <li>Hellos, probes: The airtime budget of their interface.
 *   <li>Hellos that show a new digest: After two in a row they pause for 10 ms a node, except after
 *       a lost link.
 *   <li>Pulls: None from a neighbour whose digest shows that it is behind. After four whole ones,
 *       the pause grows with the nodes and the square of the neighbours, up to 10 s, and further
 *       while pulls bring nothing. A pull over the only link that differs goes on until it ends,
 *       however lossy that link is.
 *   <li>Overload: A node whose timers fire late pauses for up to 10 s between the floods of new
 *       links, pulls, hellos that show a digest, and route computations other than repairs.
 *   <li>Route computations: After three in a row they pause for 1 ms a node, up to 1 s, and longer
 *       in a dense mesh. Lost links have their own, quicker allowance. Mode {@code olsr} recomputes
 *       only the branches that a change touches, unless the node has parallel links.
 * </ul>
 *
 * <h2>Restarts</h2>
 *
 * <p>The state directory holds bounds on the message number and the advertisement version, written
 * once at the start and once per 8,000 messages. A node that has lost them finds its old
 * advertisement at a neighbour and leaps 100 to 1,000 versions past it, since others may hold later
 * ones. Versions wrap and are compared as serial numbers (RFC 1982), so a node can outbid any
 * version in its name. Two nodes with one router ID outbid each other, at most once in 10 s, and
 * warn.
 *
 * <p>A link that runs out is listed as lost in the next three hellos, for a far end that still
 * hears.
 *
 * <p>A stop floods an empty advertisement and an empty TC, and lists every link as lost. A restart
 * instead asks the neighbours to hold the links, for five minutes at most. A daemon that finds
 * routes of an earlier run changes none and floods nothing until it has its links and the database
 * back: 4 s at most, and longer beside olsrd.
 *
 * <h2>Beside olsrd</h2>
 *
 * <p>Weft floods a change at once and again 1.1 s later. olsrd computes routes at most once a
 * second, and a change that falls into that second waits for the next TC.
 *
 * <ul>
 *   <li>A new link. olsrd: It reads an edge's cost only from the second TC that lists it. Weft: It
 *       sends the TC twice in one packet.
 *   <li>A new link between Weft nodes. olsrd: It follows up to 3 s after its Weft neighbours, which
 *       would make packets loop. Weft: It lowers the link's ETX from that of the old path in steps
 *       of 1.75, one every 4 s. A step under 2 cannot cause a loop where links cost 1 or more.
 *       Paths that cost over 14 take eight larger steps.
 *   <li>A prefix or an alias is withdrawn. olsrd: It keeps what is merely left out for 288 s. An
 *       empty TC erases all of a node's entries. Weft: It sends an empty TC and its remaining
 *       entries in one packet, four times.
 *   <li>The same, where that fails. olsrd: It does not relay an empty TC that came from an alias.
 *       RFC 3626 has no such erasure, and many entries do not fit one packet. Weft: It sends the
 *       entry twice with a validity of 62 ms. An echo of that can bring the route back for a second
 *       or two.
 *   <li>Weft restarts with fewer prefixes. olsrd: It still holds the last run's. Weft: It stores
 *       what it has announced, up to 1,000 entries, and withdraws the difference when its links are
 *       back. Without that record it erases anyway.
 *   <li>Weft restarts. olsrd: Its TCs reach nodes over 16 hops away only every 40 s. Weft: It keeps
 *       the last run's routes for 12 s, and up to 60 s while a node that others name has not been
 *       heard.
 *   <li>A link to olsrd fails silently. olsrd: It answers no probes. Weft: The link fades as its
 *       hellos go missing, over 20 to 30 s.
 * </ul>
 *
 * <p>A Weft node hands olsrd's entries to a new Weft neighbour, each with the validity that it has
 * left. A TC that does not fit one message is split with the borders {@code 00 00}, because olsrd's
 * inner borders depend on its host's byte order.
 *
 * <p>olsrd cannot ask for what it missed, so every Weft node repeats its TC, MID and HNA each
 * {@code olsr.tc-interval}. Six of eight TCs travel 2 hops, one travels 8, and one, at least every
 * 40 s, goes everywhere. After a link has come up or a node has started anywhere, the next four go
 * everywhere too. Under RFC 3626 all do. A repeat waits up to 2 s to share a packet.
 *
 * <p>The advertisement and the node's name go out on a change, within 40 s of another node's start,
 * and otherwise every 15 minutes.
 *
 * <h2>RFC 3626</h2>
 *
 * <p>In the layout {@code rfc3626}, Weft sends HELLO and TC as the RFC defines them and lists all
 * its neighbours in its TCs. Routes count hops, and a link needs the word of its near end only,
 * since a plain node lists just the neighbours that chose it as relay. {@code cost-factor} has no
 * effect on these routes. Weft's own messages move to broadcasts on UDP 6698, so Weft neighbours
 * still heal their links quickly and run their mode among themselves. Modes and names do not cross
 * a plain node.
 */
@NullMarked
package weft.core.flood;

import org.jspecify.annotations.NullMarked;
