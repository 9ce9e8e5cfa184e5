/** The status page: its files, and the JSON that it polls. */
@NullMarked
package weft.status.page;

import org.jspecify.annotations.NullMarked;
