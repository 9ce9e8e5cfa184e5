/** RFC 3561 messages and their extensions, to immutable records and back. It keeps no state. */
@NullMarked
package weft.racarp.wire;

import org.jspecify.annotations.NullMarked;
