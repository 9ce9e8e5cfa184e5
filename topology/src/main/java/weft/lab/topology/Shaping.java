package weft.lab.topology;

import weft.core.net.Rate;

/**
 * A token bucket.
 *
 * @param rate counts whole Ethernet frames
 * @param burstBytes how much may pass at once after a pause
 */
public record Shaping(Rate rate, int burstBytes) {
  public static final int MIN_BURST_BYTES = 1600;
  public static final int MAX_BURST_BYTES = 10_000_000;

  public Shaping {
    if (rate.bitsPerSecond() < 8_000 || rate.bitsPerSecond() > 10_000_000_000L) {
      throw new IllegalArgumentException(
          rate + " is out of range; write a rate from 8 kbit/s to 10 Gbit/s");
    }
    if (burstBytes < MIN_BURST_BYTES || burstBytes > MAX_BURST_BYTES) {
      throw new IllegalArgumentException(
          "a burst of " + burstBytes + " bytes is out of range; write from 1.6 kB to 10 MB");
    }
  }

  /** With a burst of one frame, or of half a millisecond where that is more. */
  public static Shaping of(Rate rate) {
    long burstBytes = Math.min(MAX_BURST_BYTES, rate.bitsPerSecond() / 8 / 2000);
    return new Shaping(rate, (int) Math.max(MIN_BURST_BYTES, burstBytes));
  }
}
