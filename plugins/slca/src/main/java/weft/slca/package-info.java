/**
 * Mode {@code slca}: bandwidth reservations that move other traffic out of the way. This package
 * joins the parts to the router and answers its commands.
 */
@NullMarked
package weft.slca;

import org.jspecify.annotations.NullMarked;
