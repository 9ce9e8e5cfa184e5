/** The daemon's counters and gauges, as a service reads them. */
@NullMarked
package weft.app.metrics;

import org.jspecify.annotations.NullMarked;
