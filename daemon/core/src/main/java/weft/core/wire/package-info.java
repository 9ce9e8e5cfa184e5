/**
 * Bytes to immutable records and back: olsrd's messages, Weft's extensions, and the probes.
 * Decoders change nothing, and throw only {@link weft.core.wire.Malformed}.
 */
@NullMarked
package weft.core.wire;

import org.jspecify.annotations.NullMarked;
