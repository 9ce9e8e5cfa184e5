/** Installs new routes in an order that loops no packet, whichever mode has chosen them. */
@NullMarked
package weft.core.order;

import org.jspecify.annotations.NullMarked;
