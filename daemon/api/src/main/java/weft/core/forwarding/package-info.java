/**
 * The forwarding state that a router wants, as plain values. The kernel reconciler and the virtual
 * mesh each give them effect.
 */
@NullMarked
package weft.core.forwarding;

import org.jspecify.annotations.NullMarked;
