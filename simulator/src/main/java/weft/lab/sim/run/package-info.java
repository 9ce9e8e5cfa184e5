/** Runs a scenario's modes and seeds, and measures them. Nothing here reads a real clock. */
@NullMarked
package weft.lab.sim.run;

import org.jspecify.annotations.NullMarked;
