/** Joins the parts into one {@link weft.core.router.Router}, and runs its mode. */
@NullMarked
package weft.core.router;

import org.jspecify.annotations.NullMarked;
