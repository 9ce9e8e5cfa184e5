package weft.core.link;

import java.util.Arrays;

/** The last few samples of a quantity, by rank. */
final class Recent {
  private final long[] samples;
  private long[] sorted = {};
  private int next;

  Recent(int size) {
    samples = new long[size];
  }

  void add(long sample) {
    samples[next] = sample;
    next = (next + 1) % samples.length;
    sorted = Arrays.copyOf(samples, Math.min(sorted.length + 1, samples.length));
    Arrays.sort(sorted);
  }

  int size() {
    return sorted.length;
  }

  boolean full() {
    return sorted.length == samples.length;
  }

  /** 0 for no samples. */
  long least() {
    return greatest(samples.length);
  }

  /** The greatest after leaving out so many, or else the least; 0 for no samples. */
  long greatest(int leftOut) {
    return sorted.length == 0 ? 0 : sorted[Math.max(0, sorted.length - 1 - leftOut)];
  }
}
