/**
 * One hop: interfaces, hellos, probes, and the measurements of each link. It knows nothing of the
 * topology beyond two hops.
 */
@NullMarked
package weft.core.link;

import org.jspecify.annotations.NullMarked;
