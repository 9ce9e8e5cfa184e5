/** How full a set of flows makes the air, and the best that any routing could do. */
@NullMarked
package weft.lab.sim.optimum;

import org.jspecify.annotations.NullMarked;
