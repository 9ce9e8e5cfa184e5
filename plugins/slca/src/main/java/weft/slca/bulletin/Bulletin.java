package weft.slca.bulletin;

import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.core.net.Prefix;
import weft.slca.reservation.Reservation;

/**
 * One node's mode data.
 *
 * @param serial differs from one bulletin to the next, so that a refresh is seen as one
 * @param idle reservations that end at this node and for which it has long sent nothing
 */
public record Bulletin(
    int serial, List<Claim> claims, List<Load> loads, List<Reservation.Key> idle) {
  public static final Bulletin EMPTY = new Bulletin(0, List.of(), List.of(), List.of());

  /** With {@link #MAX_LOADS}, what is sure to fit the 32 KiB that a mode may advertise. */
  public static final int MAX_RESERVATIONS = 320;

  public static final int MAX_LOADS = 128;

  /** A reservation of the node's own, which holds for so long after the bulletin is heard. */
  public record Claim(Reservation reservation, long validMillis) {}

  /**
   * Traffic that the node sends on a link and that no reservation covers.
   *
   * @param destination null for what reserved flows send beyond their rates
   * @param since the logical time at which traffic to the destination began
   */
  public record Load(Exit exit, @Nullable Prefix destination, long since, long bitsPerSecond) {}

  public boolean isEmpty() {
    return claims.isEmpty() && loads.isEmpty() && idle.isEmpty();
  }
}
