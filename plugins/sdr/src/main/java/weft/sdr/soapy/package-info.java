/**
 * The program that sweeps a libSoapySDR device. It runs apart from the daemon.
 *
 * <p>A device's stream runs all the time. After each change of frequency, the program discards what
 * the driver has buffered, then the block that was being filled, and then {@code settle} of
 * samples.
 */
@NullMarked
package weft.sdr.soapy;

import org.jspecify.annotations.NullMarked;
