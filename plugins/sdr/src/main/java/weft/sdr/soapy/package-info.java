/** The program that sweeps a libSoapySDR device. It runs apart from the daemon. */
@NullMarked
package weft.sdr.soapy;

import org.jspecify.annotations.NullMarked;
