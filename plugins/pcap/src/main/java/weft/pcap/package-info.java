/**
 * Packet capture: airtime from a monitor interface, and the decode command.
 *
 * <p>A window gives no reading if it has no frame, has dropped frames, or if over a fifth of its
 * frames lack a rate. libpcap is bound with pcap4j, because jnetpcap is not on Maven Central. Weft
 * reads each frame's header itself, since pcap4j does not know the layout of 32-bit systems with
 * 64-bit time.
 */
@NullMarked
package weft.pcap;

import org.jspecify.annotations.NullMarked;
