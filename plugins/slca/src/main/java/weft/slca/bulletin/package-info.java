/** What nodes tell each other in their advertisements, and for how long it holds. */
@NullMarked
package weft.slca.bulletin;

import org.jspecify.annotations.NullMarked;
