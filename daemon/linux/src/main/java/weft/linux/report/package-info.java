/** Counters and bounded warnings about the kernel. */
@NullMarked
package weft.linux.report;

import org.jspecify.annotations.NullMarked;
