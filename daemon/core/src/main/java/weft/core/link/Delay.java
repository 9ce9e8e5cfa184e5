package weft.core.link;

import weft.core.time.Nanos;

/**
 * A link's round-trip time, and how long to wait for an answer (RFC 6298).
 *
 * <p>Fades and busy processors lose answers in runs, which no deviation foretells. So the wait is
 * also a multiple of the longest silence that the link has lately come back from.
 */
final class Delay {
  /** RFC 6298, 2.1. It also covers one repeat of an ARP request. */
  private static final long INITIAL_TIMEOUT = Nanos.SECOND;

  /** RFC 6298, 2.3. */
  private static final double ALPHA = 0.125;

  private static final double BETA = 0.25;
  private static final int K = 4;

  /** Enough for one of them to have met neither ARP nor a queue. */
  private static final int SAMPLES = 5;

  /**
   * If losses are independent, the longest of n silences has a chance of about 1/n, and one three
   * times as long of 1/n³: one in 10⁹ after a minute of probes.
   */
  private static final int SILENCE_MARGIN = 3;

  /** Longer than the period of a background scan, so that its pauses are still known next time. */
  private static final long SILENCE_HALF_LIFE = 2 * Nanos.MINUTE;

  private final Recent unloaded = new Recent(SAMPLES);
  private double smoothed;
  private double deviation;
  private long silence;
  private long silenceAt;
  private long halfLife = SILENCE_HALF_LIFE;

  /** A {@code loaded} sample holds the queues of the link's own traffic. */
  void add(long roundTrip, boolean loaded) {
    if (!unloaded.full()) {
      unloaded.add(roundTrip);
      smoothed = unloaded.least();
      deviation = smoothed / 2;
      return;
    }
    deviation += BETA * (Math.abs(smoothed - roundTrip) - deviation);
    smoothed += ALPHA * (roundTrip - smoothed);
    if (!loaded || roundTrip < unloaded.least()) {
      unloaded.add(roundTrip);
    }
  }

  /** A silence has ended. It is remembered for no longer than the link has existed. */
  void survived(long nanos, long linkAge, long now) {
    long late = nanos - (long) smoothed;
    if (late > silence(now)) {
      silence = late;
      silenceAt = now;
      halfLife = Math.max(1, Math.min(SILENCE_HALF_LIFE, linkAge));
    }
  }

  /** The round-trip time with empty queues, or 0 if it is unknown. */
  long roundTrip() {
    return unloaded.least();
  }

  boolean settled() {
    return unloaded.full();
  }

  /** When an answer is overdue. */
  long expected() {
    return unloaded.size() == 0 ? INITIAL_TIMEOUT : (long) (smoothed + K * deviation);
  }

  /** When to give up, with {@code least} in the place of the RFC's clock granularity. */
  long timeout(long least, long now) {
    return Math.max(expected(), (long) smoothed + grace(least, now));
  }

  /** How much longer than the round trip an answer may take. */
  long grace(long least, long now) {
    return Math.max(least, SILENCE_MARGIN * silence(now));
  }

  /** The longest silence that it has lately come back from. */
  long silence(long now) {
    return (long) (silence * Math.pow(2, (double) (silenceAt - now) / halfLife));
  }
}
