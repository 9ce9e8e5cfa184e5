/**
 * The routing algorithms: pure functions of advertised values, in integer arithmetic, so that every
 * node comes to the same result. They may run off the router's thread.
 */
@NullMarked
package weft.slca.plan;

import org.jspecify.annotations.NullMarked;
