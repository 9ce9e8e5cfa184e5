/** Deadlines on an injected clock. Nothing here sleeps or reads the real time. */
@NullMarked
package weft.core.time;

import org.jspecify.annotations.NullMarked;
