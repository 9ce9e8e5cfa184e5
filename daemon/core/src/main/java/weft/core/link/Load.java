package weft.core.link;

import weft.core.time.Nanos;

/** A bit rate from a byte count, smoothed over about a second. */
final class Load {
  private long total = -1;
  private long sampledAt = Nanos.LONG_AGO;
  private double bitsPerSecond;

  /** Takes a running count, which may have started again, and gives the bytes since the last. */
  long sample(long bytes, long now) {
    long added = total < 0 ? 0 : bytes >= total ? bytes - total : bytes;
    total = bytes;
    return add(added, now);
  }

  /** Takes the bytes since the last call, and gives them back. */
  long add(long bytes, long now) {
    double seconds = (double) (now - sampledAt) / Nanos.SECOND;
    if (seconds > 0) {
      bitsPerSecond += -Math.expm1(-seconds) * (Byte.SIZE * bytes / seconds - bitsPerSecond);
    }
    sampledAt = now;
    return bytes;
  }

  long bitsPerSecond() {
    return (long) bitsPerSecond;
  }
}
