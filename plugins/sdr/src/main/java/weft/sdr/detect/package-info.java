/** Energy detection: the noise floor, busy time and primary users. No I/O and no clock. */
@NullMarked
package weft.sdr.detect;

import org.jspecify.annotations.NullMarked;
