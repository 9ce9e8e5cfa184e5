/**
 * The protocol's UDP sockets, used on the loop only. They are plain descriptors on Netty's loop and
 * not Netty channels, which give no access to a datagram's time to live.
 */
@NullMarked
package weft.app.udp;

import org.jspecify.annotations.NullMarked;
