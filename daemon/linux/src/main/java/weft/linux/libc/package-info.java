/** The C library, through JNA. No other package of this module calls native code. */
@NullMarked
package weft.linux.libc;

import org.jspecify.annotations.NullMarked;
