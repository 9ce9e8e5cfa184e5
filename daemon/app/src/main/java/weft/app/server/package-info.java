/** The daemon's end of the control socket. Nothing here runs on the protocol's thread. */
@NullMarked
package weft.app.server;

import org.jspecify.annotations.NullMarked;
