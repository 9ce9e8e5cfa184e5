package weft.core.link;

import java.util.Arrays;

/** The last few samples of a quantity. */
final class Recent {
  private final long[] samples;

  /** Medians are asked for far more often than samples come. */
  private long[] sorted = {};

  private long count;

  Recent(int size) {
    samples = new long[size];
  }

  void add(long sample) {
    samples[(int) (count++ % samples.length)] = sample;
    sorted = Arrays.copyOf(samples, (int) Math.min(count, samples.length));
    Arrays.sort(sorted);
  }

  /** How many were ever added. */
  long count() {
    return count;
  }

  /** The median, or 0 for no samples; of two middle ones the higher or the lower. */
  long median(boolean higher) {

    return sorted.length == 0 ? 0 : sorted[(sorted.length - (higher ? 0 : 1)) / 2];
  }

  /** Whether all samples lie within this percentage of their median. */
  boolean agreeWithin(int percent) {
    long median = median(true);
    return Arrays.stream(sorted)
        .allMatch(sample -> 100 * Math.abs(sample - median) <= percent * median);
  }

  long max() {
    long max = 0;
    for (long sample : samples) {
      max = Math.max(max, sample);
    }
    return max;
  }
}
