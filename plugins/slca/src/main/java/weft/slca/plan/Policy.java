package weft.slca.plan;

/**
 * The settings on which all nodes of a domain must agree.
 *
 * @param maxLoadPercent the most that load takes off what reservations leave on a link
 */
public record Policy(int maxReservations, int maxLoadPercent) {
  /** The text that nodes compare. */
  public String parameters() {
    return "max-reservations=" + maxReservations + " load.max-share=" + maxLoadPercent + "%";
  }
}
