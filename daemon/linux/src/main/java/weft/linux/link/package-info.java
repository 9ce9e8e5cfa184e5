/** Network devices: their state, addresses, types and byte counts, and the TUN device. */
@NullMarked
package weft.linux.link;

import org.jspecify.annotations.NullMarked;
