/**
 * Frequency bands, and the sweep CSV of rtl_power, hackrf_sweep and soapy_power. No I/O.
 *
 * <p>A row is as old as its arrival, since the tools' own timestamps are not read. A line may have
 * 512 KiB, and a sweep 4,096 rows and 200,000 bins.
 */
@NullMarked
package weft.sdr.sweep;

import org.jspecify.annotations.NullMarked;
