/** SVG drawing, for the simulator's report and the lab's benchmark. */
@NullMarked
package weft.lab.sim.chart;

import org.jspecify.annotations.NullMarked;
