/** Keeping routes: leases, errors, primary users, and the return of paths that were lost. */
@NullMarked
package weft.racarp.upkeep;

import org.jspecify.annotations.NullMarked;
