package weft.sdr.detect;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.sdr.sweep.Band;

/**
 * What counts as energy and as a primary user. {@code reference.conf} explains each value.
 *
 * @param noiseFloorDb a fixed floor in place of the tracked one
 * @param calibrationDb what turns the receiver's dB into dBm
 */
public record Criteria(
    double thresholdDb,
    double hysteresisDb,
    @Nullable Double noiseFloorDb,
    Duration relearn,
    @Nullable Double calibrationDb,
    Duration busyWindow,
    Primary primary) {

  /** How a primary user is told from other energy. */
  public record Primary(
      List<Band> bands, double duty, Duration window, Duration hold, Duration region) {}

  /** The level above the floor at which energy that was present has ended. */
  double releaseDb() {
    return thresholdDb - hysteresisDb;
  }
}
