/** {@code weft reserve}, a client of the control socket. The daemon checks all values. */
@NullMarked
package weft.slca.command;

import org.jspecify.annotations.NullMarked;
