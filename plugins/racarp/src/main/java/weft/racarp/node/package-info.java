/** What lies around the protocol: its settings, the usable links, and the way out to them. */
@NullMarked
package weft.racarp.node;

import org.jspecify.annotations.NullMarked;
