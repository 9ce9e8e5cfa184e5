/** The daemon's reports, kept briefly so that all clients share the cost of one. */
@NullMarked
package weft.status.facts;

import org.jspecify.annotations.NullMarked;
