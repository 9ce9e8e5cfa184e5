/**
 * Fuzz targets for Weft's parsers, with their seeds and oracles; see docs/fuzzing.md. They open no
 * socket to a network and change nothing outside a temporary folder.
 *
 * <h2>Targets and oracles</h2>
 *
 * <p>Four oracles hold for every target:
 *
 * <ul>
 *   <li>Nothing is thrown but the parser's documented refusal, which names a cause.
 *   <li>What decodes also encodes and decodes to the same value, where there is an encoder.
 *   <li>A run takes at most 3 s of processor time, and allocates at most 4 MiB plus 20 kB per byte
 *       of input. Live routers and topologies have larger allowances.
 *   <li>Text for a terminal or a log holds no control characters, and a line stays one line.
 * </ul>
 *
 * <ul>
 *   <li>{@code olsr}. Parsers: Packets, hellos, TC, MID, HNA and names; the dissector; live
 *       routers. Further oracles: A packet is encoded again byte for byte.
 *   <li>{@code extensions}. Parsers: Advertisements, Weft's hello, probes, digests, signatures,
 *       SAMER's and SLCA's fields; live routers in five modes. Further oracles: With keys, no
 *       forgery changes a route.
 *   <li>{@code aodv}. Parsers: AODV, RACARP's extensions and captured IP packets; live routers.
 *       Further oracles: ICMP errors have right checksums, and none answers another.
 *   <li>{@code netlink}. Parsers: Framing, errors, routes, rules, nexthops, links, addresses,
 *       nftables and nl80211, over a socket pair. Further oracles: Nothing past a message's end is
 *       read.
 *   <li>{@code radiotap}. Parsers: Radiotap, airtime, each link layer, IP and UDP. Further oracles:
 *       Airtime is finite and never falls with length.
 *   <li>{@code sweep}. Parsers: Sweep CSV and its encodings, up to the readings. Further oracles:
 *       The pieces in which bytes arrive change nothing.
 *   <li>{@code control}. Parsers: The control socket's lines and requests, and each mode's
 *       arguments. Further oracles: Each request has one reply, in a documented form.
 *   <li>{@code text}. Parsers: olsrd.conf, HTTP requests, the state file, units, addresses and the
 *       lab's topologies. Further oracles: An import passes {@code weft check}; the JDK reads each
 *       address alike.
 * </ul>
 *
 * <p>Live routers are three real ones in a line in a {@code VirtualMesh}, made anew for each input.
 * The input is a script of up to 24 steps, which speak to the middle one as a neighbour or a
 * stranger. No router may throw, send a datagram that is malformed or over the MTU, or route to a
 * prefix that is never routed.
 *
 * <p>Seeds come from Weft's encoders, from what virtual routers send, from the core's captures of
 * olsrd, and from the samples in {@code fuzz/src/test/resources/seeds}.
 */
package weft.fuzz;
