/**
 * Seeded fault runs on the virtual mesh. What should hold is worked out from a record of the faults
 * alone, never from a router. The modes are known only by their settings and commands.
 */
@NullMarked
package weft.lab.sim.fault;

import org.jspecify.annotations.NullMarked;
