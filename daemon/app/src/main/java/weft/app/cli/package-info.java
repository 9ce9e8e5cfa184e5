/**
 * The command line. It reads files and talks to the control socket, and holds no protocol state.
 */
@NullMarked
package weft.app.cli;

import org.jspecify.annotations.NullMarked;
