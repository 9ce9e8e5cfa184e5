/**
 * How advertisements travel: sent by their node, relayed once, and fetched where they were lost.
 */
@NullMarked
package weft.core.flood;

import org.jspecify.annotations.NullMarked;
