/** Values that describe a network: addresses, prefixes, interfaces, rates, channels, datagrams. */
@NullMarked
package weft.core.net;

import org.jspecify.annotations.NullMarked;
