/** The answers to {@code weft show}. Their JSON field names are a promise to programs. */
@NullMarked
package weft.core.show;

import org.jspecify.annotations.NullMarked;
