/** {@code weft lab}: the commands, and the process that keeps a lab between them. */
@NullMarked
package weft.lab.command;

import org.jspecify.annotations.NullMarked;
