/** What a reservation is, and the book of those that this node made. No routing here. */
@NullMarked
package weft.slca.reservation;

import org.jspecify.annotations.NullMarked;
