/** What the papers compare themselves with. Only the simulator offers these ways to route. */
@NullMarked
package weft.lab.sim.baseline;

import org.jspecify.annotations.NullMarked;
