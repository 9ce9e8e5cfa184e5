package weft.samer.metric;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import weft.core.net.Address;
import weft.core.time.Allowance;
import weft.core.time.Nanos;

/** Smooths each link's readings into SThr, and decides when they are worth advertising. */
public final class Advertiser {
  /** A difference of fewer percentage points is noise. */
  private static final int LEAST_STEP = 5;

  /**
   * A link stays held this long after its last sideways flow. Holds change the order, and the order
   * changes the holds; released at once, they would chase each other.
   */
  private static final long HOLD_NANOS = 30 * Nanos.SECOND;

  private final Pace pace;
  private final Map<Address, Estimate> estimates = new HashMap<>();
  private final Allowance floods = new Allowance(3);
  private Advertisement advertised = Advertisement.EMPTY;
  private long sampledAt = Nanos.LONG_AGO;
  private long hurriedAt = Nanos.LONG_AGO;
  private long reviewedAt = Nanos.LONG_AGO;
  private long windowFrom = Nanos.LONG_AGO;

  /**
   * The slow time scale.
   *
   * @param smoothing α, the weight of the past
   * @param significantChange the share by which a value must move to be advertised at once
   */
  public record Pace(
      double smoothing, long sampleNanos, long advertiseNanos, double significantChange) {}

  private static final class Estimate {
    double smoothed;

    /** Own traffic keeps it from falling but never raises it, or load would steer the order. */
    int standing = 100;

    /**
     * The highest standing share in this window and the last. Busy time and byte counts come from
     * different clocks, so a starting flow looks like a stranger's for a moment.
     */
    int peak;

    int lastPeak;
    long heldAt = Nanos.LONG_AGO;

    Estimate(int free) {
      smoothed = free;
    }
  }

  public Advertiser(Pace pace) {
    this.pace = pace;
  }

  /**
   * Takes the present readings of all links, and gives a new advertisement if one is due. With
   * {@code oneAir}, the mesh's own load is left out of it.
   */
  public Optional<Advertisement> observe(
      long now, Map<Address, Availability> readings, boolean oneAir) {
    estimate(now, readings);
    if (floods.availableAt(pace.sampleNanos()) > now) {
      return Optional.empty();
    }
    boolean periodic = now - reviewedAt >= pace.advertiseNanos();
    boolean due = false;
    Map<Address, Availability> links = new HashMap<>();
    for (Map.Entry<Address, Estimate> link : estimates.entrySet()) {
      Address neighbor = link.getKey();
      Estimate estimate = link.getValue();
      Availability old = advertised.of(neighbor);
      int smoothed = (int) Math.round(estimate.smoothed);
      int standing = Math.max(smoothed, estimate.standing);
      int free = oneAir ? standing : smoothed;
      boolean held = now - estimate.heldAt < HOLD_NANOS;
      due |= significant(old.free(), free) || significant(old.standing(), standing);
      due |= held != old.held();
      links.put(
          neighbor,
          new Availability(damped(old.free(), free), damped(old.standing(), standing), held));
    }
    if (periodic) {
      reviewedAt = now;
    } else if (!due) {
      return Optional.empty();
    }
    links.values().removeIf(Availability.IDLE::equals);
    if (links.equals(advertised.links())) {
      return Optional.empty();
    }
    floods.spend(now, pace.sampleNanos());
    advertised = new Advertisement(links);
    return Optional.of(advertised);
  }

  private void estimate(long now, Map<Address, Availability> readings) {
    estimates.keySet().retainAll(readings.keySet());
    boolean newWindow = now - windowFrom >= pace.sampleNanos();
    boolean jumped = false;
    for (Map.Entry<Address, Availability> link : readings.entrySet()) {
      Availability reading = link.getValue();
      Estimate estimate =
          estimates.computeIfAbsent(link.getKey(), absent -> new Estimate(reading.free()));
      if (newWindow) {
        windowFrom = now;
        estimate.lastPeak = estimate.peak;
        estimate.peak = 0;
      }
      estimate.peak = Math.max(estimate.peak, reading.standing());
      int explained = Math.min(estimate.standing, Math.max(estimate.peak, estimate.lastPeak));
      estimate.standing = Math.max(explained, (int) Math.round(estimate.smoothed));
      estimate.heldAt = reading.held() ? now : estimate.heldAt;
      jumped |= significant((int) Math.round(estimate.smoothed), reading.free());
    }
    if (now - sampledAt >= pace.sampleNanos()
        || (jumped && now - hurriedAt >= pace.sampleNanos())) {
      sampledAt = now;
      hurriedAt = jumped ? now : hurriedAt;
      estimates.forEach(
          (neighbor, estimate) -> {
            int thr = readings.getOrDefault(neighbor, Availability.IDLE).free();
            // SThr ← α × SThr + (1 − α) × Thr
            estimate.smoothed = pace.smoothing() * estimate.smoothed + (1 - pace.smoothing()) * thr;
          });
    }
  }

  private boolean significant(int old, int present) {
    int step = Math.abs(present - old);
    return step >= LEAST_STEP && step >= pace.significantChange() * Math.min(old, present);
  }

  private static int damped(int old, int present) {
    if (present > 100 - LEAST_STEP / 2 - 1) {
      return 100;
    }
    return Math.abs(present - old) < LEAST_STEP ? old : present;
  }
}
