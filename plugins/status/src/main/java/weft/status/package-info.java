/** The read-only services. Nothing below this package is loaded until one of them listens. */
@NullMarked
package weft.status;

import org.jspecify.annotations.NullMarked;
