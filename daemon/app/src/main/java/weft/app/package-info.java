/** The entry point of the {@code weft} program. */
@NullMarked
package weft.app;

import org.jspecify.annotations.NullMarked;
