/** The client of the control socket, and the lines of JSON that both ends exchange. */
@NullMarked
package weft.app.control;

import org.jspecify.annotations.NullMarked;
