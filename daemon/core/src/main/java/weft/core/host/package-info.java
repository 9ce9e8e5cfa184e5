/** The seam between the protocol and whatever runs it: the daemon, or a virtual mesh. */
@NullMarked
package weft.core.host;

import org.jspecify.annotations.NullMarked;
