package weft.slca.bulletin;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import weft.core.net.Prefix;
import weft.core.time.Nanos;
import weft.slca.reservation.Reservation;

/**
 * All that the bulletins of one graph say at one moment.
 *
 * @param reservations in the order in which they are served
 * @param expiries when each reservation lapses here unless it is refreshed
 * @param bulletins by the index of their node
 */
public record Demand(
    List<Reservation> reservations, Map<Reservation.Key, Long> expiries, List<Bulletin> bulletins) {
  public static final Demand NONE = new Demand(List.of(), Map.of(), List.of());

  public long nextExpiry() {
    return expiries.values().stream().min(Comparator.naturalOrder()).orElse(Nanos.NEVER);
  }

  /** For each destination with traffic, the earliest logical time that any node gives for it. */
  public Map<Prefix, Long> seniority() {
    Map<Prefix, Long> since = new HashMap<>();
    for (Bulletin bulletin : bulletins) {
      for (Bulletin.Load load : bulletin.loads()) {
        if (load.destination() != null) {
          since.merge(load.destination(), load.since(), Math::min);
        }
      }
    }
    return since;
  }
}
