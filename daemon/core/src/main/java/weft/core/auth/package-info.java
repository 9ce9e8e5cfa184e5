/**
 * Signs and checks every control datagram, with replay protection that needs no clock.
 *
 * <p>A packet carries an index that its sender picks at random on each start, and a counter. A node
 * believes an index only after its owner has signed a fresh nonce, and then accepts each counter
 * once (RFC 8967). Recordings are therefore useless after either end restarts.
 */
@NullMarked
package weft.core.auth;

import org.jspecify.annotations.NullMarked;
