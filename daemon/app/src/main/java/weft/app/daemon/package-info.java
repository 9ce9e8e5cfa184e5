/** Joins the router to the sockets, the kernel and the operator, from start to stop. */
@NullMarked
package weft.app.daemon;

import org.jspecify.annotations.NullMarked;
