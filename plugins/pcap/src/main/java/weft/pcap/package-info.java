/** Packet capture: airtime from a monitor interface, and the decode command. */
@NullMarked
package weft.pcap;

import org.jspecify.annotations.NullMarked;
