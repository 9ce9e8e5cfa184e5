/** The reports as NetJSON documents. */
@NullMarked
package weft.status.netjson;

import org.jspecify.annotations.NullMarked;
