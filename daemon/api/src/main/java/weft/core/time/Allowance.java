package weft.core.time;

/** A token bucket: a burst at once, then one per period. The period may change as it goes. */
public final class Allowance {
  private final int burst;
  private double spent;
  private long spentAt = Nanos.LONG_AGO;

  public Allowance(int burst) {
    this.burst = burst;
  }

  /** The first moment at which a token is there. */
  public long availableAt(long periodNanos) {
    return spentAt + Math.round((spent - (burst - 1)) * periodNanos);
  }

  /** Takes a token, even on credit. */
  public void spend(long now, long periodNanos) {
    spent = Math.max(0, spent - (double) (now - spentAt) / Math.max(1, periodNanos)) + 1;
    spentAt = now;
  }

  /** Takes a token if one is there. */
  public boolean take(long now, long periodNanos) {
    boolean available = availableAt(periodNanos) <= now;
    if (available) {
      spend(now, periodNanos);
    }
    return available;
  }
}
