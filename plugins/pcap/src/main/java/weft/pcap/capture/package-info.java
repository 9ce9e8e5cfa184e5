/** Frames from files and interfaces. Only this package knows pcap4j and libpcap. */
@NullMarked
package weft.pcap.capture;

import org.jspecify.annotations.NullMarked;
