/** The reports as Prometheus metrics, and as a verdict on the node's health. */
@NullMarked
package weft.status.metrics;

import org.jspecify.annotations.NullMarked;
