package weft.core.wire;

import weft.core.time.Nanos;

/** OLSR's one-byte time (RFC 3626, 18.3): (16 + a) × 2^b / 256 seconds. */
public final class TimeByte {
  private static final long STEP = Nanos.SECOND / 256;

  /** The shortest time that the byte can hold, 62.5 ms. */
  public static final long MIN_NANOS = 16 * STEP;

  private TimeByte() {}

  public static long decode(int code) {
    return ((16L + (code >> 4)) << (code & 15)) * STEP;
  }

  /** The code of the longest time that is no longer than this, or else of the shortest. */
  public static int encode(long nanos) {
    long steps = Math.max(16, Math.min(31L << 15, nanos / STEP));
    int exponent = 59 - Long.numberOfLeadingZeros(steps);
    return (int) ((steps >> exponent) - 16) << 4 | exponent;
  }
}
