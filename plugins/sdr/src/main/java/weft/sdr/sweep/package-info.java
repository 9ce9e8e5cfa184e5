/** Frequency bands, and the sweep CSV of rtl_power, hackrf_sweep and soapy_power. No I/O. */
@NullMarked
package weft.sdr.sweep;

import org.jspecify.annotations.NullMarked;
