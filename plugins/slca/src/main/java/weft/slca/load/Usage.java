package weft.slca.load;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.core.net.Rate;
import weft.core.time.Nanos;
import weft.slca.reservation.Reservation;

/** How much the reserved flows that leave this node carry, and which have long carried nothing. */
public final class Usage {
  private Map<Reservation.Key, Long> carriedBps = Map.of();
  private Map<Reservation.Key, Long> quietSince = Map.of();
  private List<Reservation.Key> idle = List.of();

  /**
   * Takes one second's rates, and tells whether {@link #idle} has changed. A flow that is not
   * measured is never idle.
   *
   * @param ending the reservations whose paths end at this node
   */
  public boolean update(Map<Outflow, Long> rates, List<Reservation> ending, long now) {
    carriedBps = new HashMap<>();
    rates.forEach(
        (outflow, rate) -> {
          if (outflow.reservation() != null) {
            carriedBps.merge(outflow.reservation().key(), rate, Math::max);
          }
        });
    Map<Reservation.Key, Long> quiet = new HashMap<>();
    List<Reservation.Key> before = idle;
    idle = new ArrayList<>();
    for (Reservation reservation : ending) {
      long patienceNanos = reservation.terms().idleSeconds() * Nanos.SECOND;
      if (patienceNanos > 0 && carriedBps.getOrDefault(reservation.key(), -1L) == 0) {
        long since = quietSince.getOrDefault(reservation.key(), now);
        quiet.put(reservation.key(), since);
        if (now - since >= patienceNanos) {
          idle.add(reservation.key());
        }
      }
    }
    quietSince = quiet;
    return !idle.equals(before);
  }

  /** The rate of its busier direction at this node; null if it does not pass or is not measured. */
  public @Nullable Rate carried(Reservation.Key key) {
    Long rate = carriedBps.get(key);
    return rate == null ? null : new Rate(rate);
  }

  public List<Reservation.Key> idle() {
    return idle;
  }
}
