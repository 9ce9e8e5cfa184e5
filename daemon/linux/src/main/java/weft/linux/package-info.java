/**
 * Gives a forwarding state effect in the Linux kernel, on a thread of its own, and reports what the
 * kernel knows.
 */
@NullMarked
package weft.linux;

import org.jspecify.annotations.NullMarked;
