/** The daemon's counters and gauges as Micrometer meters. */
@NullMarked
package weft.app.metrics;

import org.jspecify.annotations.NullMarked;
