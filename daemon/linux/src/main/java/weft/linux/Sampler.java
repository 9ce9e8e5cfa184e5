package weft.linux;

import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.TrafficSample;
import weft.core.forwarding.TrafficSample.Totals;

/** Spares an idle node the reading of nftables, for as long as the interfaces carry nothing. */
final class Sampler {
  /**
   * A stuck queue takes packets without counting them, so the reading is never put off for long.
   */
  private static final int MOST_REPEATS = 7;

  private @Nullable TrafficSample last;
  private int repeatsLeft;
  private boolean sending;

  /** Whether the last sample counted data to some next hop. */
  boolean sending() {
    return sending;
  }

  /** Whether no data has passed lately. */
  boolean idle() {
    return repeatsLeft > 0;
  }

  /** Makes the next sample a full one. */
  void forget() {
    repeatsLeft = 0;
  }

  TrafficSample next(
      Map<String, Totals> totals, Function<Map<String, Totals>, TrafficSample> reader) {
    TrafficSample before = last;
    if (before != null && repeatsLeft > 0 && quiet(before.interfaces(), totals)) {
      repeatsLeft--;
      return before;
    }
    TrafficSample sample = reader.apply(totals);
    sending = before != null && !Objects.equals(before.nextHops(), sample.nextHops());
    boolean still =
        before != null && !sending && sample.meters().isEmpty() && sample.used().isEmpty();
    repeatsLeft = still ? MOST_REPEATS : 0;
    last = sample;
    return sample;
  }

  private static boolean quiet(Map<String, Totals> before, Map<String, Totals> now) {
    for (Map.Entry<String, Totals> entry : now.entrySet()) {
      Totals old = before.get(entry.getKey());
      Totals totals = entry.getValue();
      if (old == null || old.sent() != totals.sent() || old.received() != totals.received()) {
        return false;
      }
    }
    return before.size() == now.size();
  }
}
