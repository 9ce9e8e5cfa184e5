/** {@code weft demo}: short guided runs of a lab. */
@NullMarked
package weft.lab.demo;

import org.jspecify.annotations.NullMarked;
