/** What to simulate, as a file says it, and the mesh that a seed draws from that. Runs nothing. */
@NullMarked
package weft.lab.sim.scenario;

import org.jspecify.annotations.NullMarked;
