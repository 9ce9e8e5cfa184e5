/**
 * The radio model: who hears whom, who may send when, and what a router's driver tells it.
 *
 * <h2>The model</h2>
 *
 * <p>The default rates by distance are those of table I in the LIBRA paper.
 *
 * <ul>
 *   <li>A radio sends when it has sensed nothing for a random backoff, so all within the sense
 *       range share the airtime of channels that overlap. The router's own frames go before data.
 *   <li>Frames take 802.11g's time, with preamble and acknowledgement. A unicast is tried seven
 *       times.
 *   <li>Two senders that cannot sense each other may overlap. A frame is then lost if the other
 *       sender is within 1.78 times its own sender's distance from the receiver (10 dB).
 *   <li>Written links have no places: a radio is sensed two radio hops away, or everywhere on a
 *       channel with {@code airtime}, and nothing collides. Cables and tunnels are full duplex.
 *   <li>While a primary user is on, the radios that it covers receive nothing.
 *   <li>Packets pass a model of the kernel's rules, tables and nexthop groups, hop by hop.
 *   <li>TCP is Reno with selective and delayed acknowledgements, and takes reordering for loss.
 * </ul>
 *
 * <p>Without SNRs it leaves out fading, obstacles and antennas; rate adaptation, aggregation and
 * RTS/CTS; collisions of senders that pick the same slot; ARP; IPv6 traffic; and the time that a
 * router takes to compute. Nodes stand still during the warm-up; in a frozen run primary users are
 * off then too. A real topology has no rates and only one channel, so compare modes on it after
 * adding what you know.
 *
 * <h2>Links with an SNR</h2>
 *
 * <p>A channel whose links have an {@code snr} runs on a model of 802.11a. It has Rayleigh fading,
 * Minstrel's rate control, hidden senders, capture, collisions within a slot, and a voice queue for
 * the routers' urgent frames. Frames are lost by the error curves that ns-3 uses.
 */
@NullMarked
package weft.lab.sim.radio;

import org.jspecify.annotations.NullMarked;
