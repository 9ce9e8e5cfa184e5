/** Link layers, radiotap and the time that a frame takes on the air. No I/O. */
@NullMarked
package weft.pcap.frame;

import org.jspecify.annotations.NullMarked;
