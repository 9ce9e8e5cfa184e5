package weft.core.net;

import weft.core.time.Nanos;

/**
 * What is known of one direction of a link, as its sending end sees it.
 *
 * @param lq the share of the neighbour's packets that arrive here, 255 for all
 * @param nlq the share of this end's packets that arrive there
 * @param costPercent the larger of the two ends' cost factors, 100 for none
 * @param rateBps the sending rate, or 0 if unknown
 * @param rttMicros the round-trip time, or 0 if unknown
 * @param loadBps the traffic being sent, or 0 if unknown
 */
public record LinkMetrics(
    int lq, int nlq, int costPercent, long rateBps, int rttMicros, long loadBps) {
  /** An ETX of 1 in the fixed-point unit that olsrd uses. */
  public static final long ETX_ONE = 1024;

  /** The packet size in ETT. */
  public static final long PACKET_BITS = 1500 * 8;

  private static final long ASSUMED_RATE_BPS = 1_000_000;

  /** A link with no loss and no traffic. */
  public static LinkMetrics clean(Rate rate) {
    return new LinkMetrics(255, 255, 100, rate.bitsPerSecond(), 0, 0);
  }

  /** ETX = 1 / (d_f × d_r), in units of 1 / {@link #ETX_ONE}, without the cost factor. */
  public long etx() {
    return 255 * 255 * ETX_ONE / Math.max(1, lq * nlq);
  }

  /** The rate, or 1 Mbit/s for as long as it is unknown. */
  public long effectiveRateBps() {
    return rateBps > 0 ? rateBps : ASSUMED_RATE_BPS;
  }

  /** ETT = ETX × size / rate, times the cost factor; at least 1. */
  public long ettNanos() {
    return ettNanosAt(effectiveRateBps());
  }

  /** The ETT that the link would have at another rate. */
  public long ettNanosAt(long bitsPerSecond) {
    long onceNanos = PACKET_BITS * Nanos.SECOND / Math.max(1000, bitsPerSecond);
    return Math.max(1, weighted(onceNanos * etx() / ETX_ONE));
  }

  /** A cost times the cost factor. */
  public long weighted(long cost) {
    return cost * costPercent / 100;
  }
}
