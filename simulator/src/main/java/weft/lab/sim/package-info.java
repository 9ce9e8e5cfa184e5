/** {@code weft sim}: the daemon's own routers on a model of the radio, in virtual time. */
@NullMarked
package weft.lab.sim;

import org.jspecify.annotations.NullMarked;
