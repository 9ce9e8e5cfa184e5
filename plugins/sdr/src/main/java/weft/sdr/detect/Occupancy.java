package weft.sdr.detect;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;

/** Whether a band holds energy, with hysteresis, and in what share of the recent sweeps. */
public final class Occupancy {
  private record Sample(long nanos, boolean present) {}

  private static final int MAX_SAMPLES = 20_000;

  private final Criteria criteria;
  private final long windowNanos;
  private final int minSweeps;
  private final Deque<Sample> samples = new ArrayDeque<>();
  private int occupied;
  private boolean present;
  private boolean full;

  /** The window stretches to hold {@code minSweeps} of a slow sensor. */
  public Occupancy(Criteria criteria, Duration window, int minSweeps) {
    this.criteria = criteria;
    this.windowNanos = window.toNanos();
    this.minSweeps = minSweeps;
  }

  public void add(double excessDb, long nowNanos) {
    present = excessDb >= (present ? criteria.releaseDb() : criteria.thresholdDb());
    samples.add(new Sample(nowNanos, present));
    occupied += present ? 1 : 0;
    full |= samples.size() >= minSweeps && nowNanos - samples.getFirst().nanos() >= windowNanos;
    while (samples.size() > MAX_SAMPLES
        || (samples.size() > minSweeps && nowNanos - samples.getFirst().nanos() > windowNanos)) {
      occupied -= samples.removeFirst().present() ? 1 : 0;
    }
  }

  /** Whether the last sweep found energy. */
  public boolean present() {
    return present;
  }

  /** The share of the window's sweeps that found energy. */
  double duty() {
    return (double) occupied / samples.size();
  }

  /** Whether the band has been watched for a whole window. */
  boolean full() {
    return full;
  }
}
