/** The one thread that owns protocol state. Nothing that runs on it may block. */
@NullMarked
package weft.app.loop;

import org.jspecify.annotations.NullMarked;
