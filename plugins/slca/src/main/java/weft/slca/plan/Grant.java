package weft.slca.plan;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.core.graph.Arc;
import weft.slca.reservation.Reservation;

/**
 * What a reservation gets at its place in the order.
 *
 * @param path from the {@code from} end to the {@code to} end; empty unless active or degraded
 * @param bottleneck the arc of the path with the least to spare
 * @param freeBps what the bottleneck had for this reservation
 */
public record Grant(
    Reservation reservation, State state, List<Arc> path, @Nullable Arc bottleneck, long freeBps) {
  /** How a reservation fares. */
  public enum State {
    /** Every link of its path has the bandwidth. */
    ACTIVE,
    /** No path has the bandwidth. It takes the cheapest, and other traffic still makes way. */
    DEGRADED,
    /** An end is not in the domain, or no link lies between the ends. */
    NO_PATH,
    /** An earlier reservation covers the same conversation. */
    DUPLICATE,
    /** As many reservations as the mesh serves come before it. */
    OVER_LIMIT
  }

  static Grant without(Reservation reservation, State state) {
    return new Grant(reservation, state, List.of(), null, 0);
  }

  /** The nodes of the path, both ends included. */
  public List<Integer> nodes() {
    return Stream.concat(path.stream().limit(1).map(Arc::from), path.stream().map(Arc::to))
        .toList();
  }
}
