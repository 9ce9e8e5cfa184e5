package weft.core.time;

/** Time units, in the nanoseconds that every clock and deadline uses. */
public final class Nanos {
  public static final long MICROSECOND = 1_000;
  public static final long MILLISECOND = 1_000_000;
  public static final long SECOND = 1_000_000_000;
  public static final long MINUTE = 60 * SECOND;

  /** A deadline that never comes. */
  public static final long NEVER = Long.MAX_VALUE;

  /** A moment before all others, from which differences still do not overflow. */
  public static final long LONG_AGO = Long.MIN_VALUE / 4;

  private Nanos() {}
}
