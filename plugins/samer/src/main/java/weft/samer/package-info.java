/** Mode {@code samer}: its settings, its two clocks and its reports. It does no I/O. */
@NullMarked
package weft.samer;

import org.jspecify.annotations.NullMarked;
