package weft.core.time;

/** A token bucket: a burst at once, then one per period. */
public final class Allowance {
  private final int burst;
  private long fullAt = Nanos.LONG_AGO;

  public Allowance(int burst) {
    this.burst = burst;
  }

  /** The first moment at which a token is there. */
  public long availableAt(long periodNanos) {
    return fullAt - (burst - 1) * periodNanos;
  }

  /** Takes a token, even on credit. */
  public void spend(long now, long periodNanos) {
    fullAt = Math.max(fullAt, now) + periodNanos;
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
