/** Reads an olsrd.conf and says the same in Weft's settings. It touches nothing but that file. */
@NullMarked
package weft.app.olsrd;

import org.jspecify.annotations.NullMarked;
