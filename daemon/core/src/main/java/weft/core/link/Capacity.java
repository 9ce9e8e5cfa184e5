package weft.core.link;

import java.util.stream.LongStream;

/**
 * What a link carries when it has the air: the median of the last few samples. The first ones, from
 * a rate control that has yet to warm up, are soon pushed out, because sampling goes on until one
 * confirms the figure.
 */
final class Capacity {
  /** Two disturbed samples in a row change nothing, and a third is believed. */
  private static final int SAMPLES = 5;

  /** Neighbouring 802.11 rates differ by about this factor. */
  private static final double SAME_RATE = 1.25;

  private final Recent samples = new Recent(SAMPLES);
  private long guess;
  private boolean confirmed;

  void add(long bitsPerSecond) {
    long before = bitsPerSecond();
    samples.add(bitsPerSecond);
    confirmed =
        samples.full() && !exceeds(before, bitsPerSecond) && !exceeds(bitsPerSecond, before);
  }

  /** A figure that stands until the first sample. */
  void guess(long bitsPerSecond) {
    guess = bitsPerSecond;
  }

  /** 0 if it is unknown. */
  long bitsPerSecond() {
    return samples.size() == 0 ? guess : samples.greatest((samples.size() - 1) / 2);
  }

  /** Whether the latest sample agreed with enough earlier ones. If not, more are needed soon. */
  boolean confirmed() {
    return confirmed;
  }

  /** Something suggests that the link has changed. */
  void doubt() {
    confirmed = false;
  }

  /** Whether the link has carried clearly more than someone claims. */
  boolean refutes(long claimedBps) {
    return samples.size() > 1 && exceeds(bitsPerSecond(), claimedBps);
  }

  /** The median of the rates that are known, the higher of two middle ones; 0 if none is. */
  static long median(LongStream rates) {
    long[] known = rates.filter(rate -> rate > 0).sorted().toArray();
    return known.length == 0 ? 0 : known[known.length / 2];
  }

  static boolean exceeds(long one, long other) {
    return one > SAME_RATE * other;
  }
}
