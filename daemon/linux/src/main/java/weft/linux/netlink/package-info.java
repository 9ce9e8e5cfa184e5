/**
 * Netlink sockets, messages and attributes, for any netlink family. Every layout here is the same
 * on 32-bit and 64-bit machines.
 */
@NullMarked
package weft.linux.netlink;

import org.jspecify.annotations.NullMarked;
