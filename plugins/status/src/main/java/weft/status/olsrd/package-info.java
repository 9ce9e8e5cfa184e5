/** The reports in the fields and layout of olsrd's txtinfo and jsoninfo plugins. */
@NullMarked
package weft.status.olsrd;

import org.jspecify.annotations.NullMarked;
