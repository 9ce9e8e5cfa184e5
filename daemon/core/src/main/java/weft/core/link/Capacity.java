package weft.core.link;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;

/**
 * What a link carries when it has the air: the mean of the middle half of its last samples. A
 * fading link, or one between two bit rates, gives widely scattered samples, and data gets their
 * mean.
 */
final class Capacity {
  private static final int SAMPLES = 8;

  /** So many samples beyond all earlier ones show a change. Chance does that once in 28 windows. */
  private static final int RUN = 3;

  /** Neighbouring 802.11 rates differ by about this factor. */
  private static final double SAME_RATE = 1.25;

  private final List<Long> samples = new ArrayList<>();
  private long[] middle = {};
  private long guess;
  private boolean confirmed;

  void add(long bitsPerSecond) {
    boolean agrees = alike(bitsPerSecond(), bitsPerSecond);
    samples.add(bitsPerSecond);
    samples.subList(0, Math.max(0, samples.size() - SAMPLES)).clear();
    if (samples.size() > RUN) {
      List<Long> run = samples.subList(samples.size() - RUN, samples.size());
      List<Long> earlier = samples.subList(0, samples.size() - RUN);
      if (exceeds(Collections.min(run), Collections.max(earlier))
          || exceeds(Collections.min(earlier), Collections.max(run))) {
        earlier.clear();
      }
    }
    middle = middleHalf(samples);
    confirmed = agrees && (steady() || samples.size() == SAMPLES);
  }

  /** A figure that stands until the first sample. */
  void guess(long bitsPerSecond) {
    guess = bitsPerSecond;
  }

  /** 0 if it is unknown. */
  long bitsPerSecond() {
    return meanOrGuess(middle);
  }

  /**
   * A radio channel is the same both ways, so the samples of the reverse direction count too unless
   * they plainly differ. The share of samples that fades have spoilt is left out, since ETX counts
   * the fades already.
   *
   * @param delivery 1 / ETX
   */
  long bitsPerSecond(Capacity reverse, double delivery) {
    if (samples.isEmpty() && reverse.samples.isEmpty()) {
      return guess;
    }
    List<Long> all = new ArrayList<>(samples);
    if (!differs(reverse, delivery == 1)) {
      all.addAll(reverse.samples);
    }
    Collections.sort(all);
    all.subList(0, (int) ((1 - delivery) * all.size())).clear();
    return meanOrGuess(middleHalf(all));
  }

  private long meanOrGuess(long[] rates) {
    return (long) Arrays.stream(rates).average().orElse((double) guess);
  }

  /** Without loss there is no fading, and then even a few samples tell. */
  private boolean differs(Capacity other, boolean lossless) {
    if (samples.isEmpty() || other.samples.isEmpty()) {
      return lossless;
    } else if (steady() && other.steady()) {
      return !alike(bitsPerSecond(), other.bitsPerSecond());
    }
    return lossless
        && (exceeds(Collections.min(samples), Collections.max(other.samples))
            || exceeds(Collections.min(other.samples), Collections.max(samples)));
  }

  /** Whether the samples scatter, as under fading. */
  boolean scatters() {
    return middle.length > 0 && !steady();
  }

  private boolean steady() {
    return samples.size() > RUN && alike(middle[0], middle[middle.length - 1]);
  }

  /** Whether the figure is known well enough. If not, more samples are needed soon. */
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

  private static boolean alike(long one, long other) {
    return !exceeds(one, other) && !exceeds(other, one);
  }

  /**
   * Of an odd number to leave out, more are low, since rate control starts from its lowest rate.
   */
  private static long[] middleHalf(List<Long> values) {
    long[] sorted = values.stream().mapToLong(Long::longValue).sorted().toArray();
    int kept = (sorted.length + 1) / 2;
    int from = (sorted.length - kept + 1) / 2;
    return Arrays.copyOfRange(sorted, from, from + kept);
  }
}
