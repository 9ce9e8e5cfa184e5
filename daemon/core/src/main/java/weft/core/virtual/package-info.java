/**
 * Real routers joined in memory, on a clock that jumps to the next event. One seed gives one run.
 */
@NullMarked
package weft.core.virtual;

import org.jspecify.annotations.NullMarked;
