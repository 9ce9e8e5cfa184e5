/**
 * One hop: interfaces, hellos, probes, and the measurements of each link. It knows nothing of the
 * topology beyond two hops.
 *
 * <p>The estimators ({@code Delay}, {@code Loss}, {@code Dispersion}, {@code Capacity}, {@code
 * Flaps}), {@code Liveness} and {@code Airtime} take numbers and the time, and refer to no node or
 * link.
 */
@NullMarked
package weft.core.link;

import org.jspecify.annotations.NullMarked;
