/** Signs and checks every control datagram, with replay protection that needs no clock. */
@NullMarked
package weft.core.auth;

import org.jspecify.annotations.NullMarked;
