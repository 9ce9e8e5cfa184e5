/** The log and the event stream. Any thread may write to them, and none waits for a reader. */
@NullMarked
package weft.app.log;

import org.jspecify.annotations.NullMarked;
