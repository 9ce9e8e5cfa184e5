/** The state directory. Trouble with it costs a warning and nothing else. */
@NullMarked
package weft.app.state;

import org.jspecify.annotations.NullMarked;
