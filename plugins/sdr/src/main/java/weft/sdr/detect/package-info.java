/**
 * Energy detection: the noise floor, busy time and primary users. No I/O and no clock.
 *
 * <h2>Energy</h2>
 *
 * <p>A band holds energy once its mean power is {@code threshold} (8 dB) above the noise floor,
 * until it falls {@code hysteresis} (3 dB) below that. Busy time is the share of recent sweeps with
 * energy. It needs half of the channel in view, and is coarse with a tool that averages for
 * seconds.
 *
 * <p>The floor is tracked for each row of the sweep while that row is quiet, and never lies more
 * than 3 dB above the quietest eighth of the rows within 100 MHz. So sweep wider than the channel:
 * a signal that fills the whole sweep looks like noise if it is there from the start, or lasts for
 * {@code relearn} (10 min). Where that cannot be helped, fix the floor with {@code noise-floor}. A
 * receiver's dB are not dBm, so noise is reported only if {@code calibration} gives the difference.
 *
 * <h2>Telling a primary user from the mesh</h2>
 *
 * <p>An energy detector cannot tell who is sending, and the mesh's own traffic is energy. Two rules
 * must both hold before energy silences a radio:
 *
 * <ol>
 *   <li>It lies where the radio's channel overlaps one of {@code primary.bands}. The list is empty
 *       by default, so a sensor alone never takes a router off the mesh.
 *   <li>It is there in {@code primary.duty} (95%) of the sweeps of {@code primary.window} (1 s, and
 *       three sweeps at least). Packets come in bursts; a broadcast does not.
 * </ol>
 *
 * <p>The alarm ends {@code primary.hold} (2 s) after the energy has gone or has dropped to half
 * that duty. With {@code primary.region} the channel then stays marked as a primary user's region,
 * which RACARP avoids.
 */
@NullMarked
package weft.sdr.detect;

import org.jspecify.annotations.NullMarked;
