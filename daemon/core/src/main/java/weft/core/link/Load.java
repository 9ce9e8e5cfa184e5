package weft.core.link;

import weft.core.time.Nanos;

/** A bit rate from a running byte count, smoothed over about a second. */
final class Load {
  private long total = -1;
  private long sampledAt;
  private double bitsPerSecond;

  /**
   * Takes the count, which may have started again from zero, and gives the bytes since the last.
   */
  long sample(long bytes, long now) {
    long added = total < 0 ? 0 : bytes >= total ? bytes - total : bytes;
    double seconds = (double) (now - sampledAt) / Nanos.SECOND;
    if (total >= 0 && seconds > 0) {
      bitsPerSecond += -Math.expm1(-seconds) * (8 * added / seconds - bitsPerSecond);
    }
    total = bytes;
    sampledAt = now;
    return added;
  }

  long bitsPerSecond() {
    return (long) bitsPerSecond;
  }
}
