package weft.sdr.detect;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import weft.core.net.Channel;
import weft.core.spectrum.Reading;
import weft.sdr.sweep.Band;
import weft.sdr.sweep.Hop;

/** What a sensor's sweeps say about one channel. */
public final class ChannelWatch {
  private static final int MIN_BUSY_SWEEPS = 10;

  /** With less of a channel in view, its busy time and noise are unknown. */
  private static final double MIN_COVERAGE = 0.5;

  private final Band band;
  private final Criteria criteria;
  private final Occupancy occupancy;
  private final List<PrimaryWatch> primaries;

  public ChannelWatch(Channel channel, Criteria criteria) {
    this.band = Band.of(channel);
    this.criteria = criteria;
    this.occupancy = new Occupancy(criteria, criteria.busyWindow(), MIN_BUSY_SWEEPS);
    this.primaries =
        criteria.primary().bands().stream()
            .filter(band::overlaps)
            .map(licensed -> new PrimaryWatch(licensed.shared(band), criteria))
            .toList();
  }

  /** The readings after a sweep that the floor has learnt from; none if it misses the channel. */
  public List<Reading> add(List<Hop> sweep, NoiseFloor floor, long nowNanos) {
    List<Reading> readings = new ArrayList<>();
    boolean seen = false;
    for (PrimaryWatch primary : primaries) {
      Optional<NoiseFloor.Energy> energy = floor.measure(sweep, primary.band());
      energy.ifPresent(found -> primary.add(found.excessDb(), nowNanos));
      seen |= energy.isPresent();
    }
    if (seen) {
      readings.add(new Reading.Primary(primaryActive()));
      if (!criteria.primary().region().isZero()) {
        readings.add(new Reading.Region(primaries.stream().anyMatch(one -> one.region(nowNanos))));
      }
    }
    NoiseFloor.Energy energy = floor.measure(sweep, band).orElse(null);
    if (energy != null && energy.coverage() >= MIN_COVERAGE) {
      occupancy.add(energy.excessDb(), nowNanos);
      readings.add(new Reading.Busy(occupancy.duty()));
      if (criteria.calibrationDb() != null) {
        readings.add(new Reading.Noise(energy.floorDb() + criteria.calibrationDb()));
      }
    }
    return readings;
  }

  public boolean primaryActive() {
    return primaries.stream().anyMatch(PrimaryWatch::active);
  }

  /** Whether the alarms look like the mesh's own traffic. */
  public boolean hearsItself() {
    return primaries.stream().anyMatch(PrimaryWatch::hearsItself);
  }
}
