package weft.nl80211;

import org.jspecify.annotations.Nullable;
import weft.nl80211.Observation.Survey;

/**
 * Turns one channel's survey counters into a busy fraction, whatever the driver does with them.
 *
 * <p>Counters either run on, or start afresh: at each read (some ath10k), after a scan (ath10k,
 * ath11k, hwsim) or on a change of channel (ath9k). The clock tells which. Either the growth of the
 * active time or the active time itself must fit into the time since the last survey, and the one
 * that fills it better is meant. Transmit time, which sticks on mt76, is not used.
 */
final class BusyMeter {
  /** Counters are whole milliseconds, so a shorter span says too little. */
  private static final long MIN_ACTIVE_MILLIS = 20;

  private static final long ROUNDING_MILLIS = 2;

  /** What a survey showed. */
  sealed interface Result {}

  record Measured(double fraction) implements Result {}

  /** Nothing was counted since the last survey, whose result may age in peace. */
  record Frozen() implements Result {}

  /** The counters are missing or cannot be true. */
  record Unknown(boolean implausible) implements Result {}

  private boolean started;
  private long lastNanos;
  private long lastActive;
  private long lastBusy;

  Result add(@Nullable Survey entry, long nanos) {
    boolean counted =
        entry != null
            && entry.activeMillis() != Survey.ABSENT
            && entry.busyMillis() != Survey.ABSENT;
    long active = entry != null && counted ? entry.activeMillis() : 0;
    long busy = entry != null && counted ? entry.busyMillis() : 0;
    Result result;
    if (!counted) {
      result = new Unknown(false);
    } else if (!started || (active == lastActive && busy == lastBusy)) {
      // The first counters that are seen may be of any age.
      result = new Frozen();
    } else {
      result = judge(active, busy, (nanos - lastNanos) / 1_000_000);
    }
    started = true;
    lastNanos = nanos;
    lastActive = active;
    lastBusy = busy;
    return result;
  }

  private Result judge(long active, long busy, long elapsedMillis) {
    long longest = elapsedMillis + elapsedMillis / 4 + 100;
    long growth = active - lastActive;
    boolean ranOn = growth > 0 && growth <= longest;
    boolean afresh = active > 0 && active <= longest;
    if (ranOn && (!afresh || Math.abs(growth - elapsedMillis) < Math.abs(active - elapsedMillis))) {
      return fraction(busy - lastBusy, growth, busy);
    }
    return afresh ? fraction(busy, active, busy) : new Unknown(true);
  }

  /** A busy counter that has never left zero is one that the firmware does not keep. */
  private static Result fraction(long busy, long active, long busyCounter) {
    if (busy < 0 || busy > active + ROUNDING_MILLIS) {
      return new Unknown(true);
    }
    return active < MIN_ACTIVE_MILLIS || busyCounter == 0
        ? new Unknown(false)
        : new Measured(Math.min(1, (double) busy / active));
  }
}
