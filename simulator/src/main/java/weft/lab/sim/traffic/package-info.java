/** Data packets: the flows that send them, their way from kernel to kernel, and what arrived. */
@NullMarked
package weft.lab.sim.traffic;

import org.jspecify.annotations.NullMarked;
