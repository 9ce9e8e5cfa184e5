/** The control socket, both ends. Nothing here runs on the protocol's thread. */
@NullMarked
package weft.app.control;

import org.jspecify.annotations.NullMarked;
