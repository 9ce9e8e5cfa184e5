/** Outcomes as a table, as JSON and as a page. Equal outcomes give equal bytes. */
@NullMarked
package weft.lab.sim.report;

import org.jspecify.annotations.NullMarked;
