package weft.core.link;

import static java.util.stream.Collectors.groupingBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import weft.core.time.Nanos;

/**
 * The rate at which one train of full and small packets arrived.
 *
 * <p>Other senders' frames only lengthen gaps, so the short ones show the link (Draves, Padhye and
 * Zill, MobiCom 2004). The very shortest would leave out backoff and the link's own retries, which
 * data pays too. Small packets are seldom retried, so their gaps tell how often the link had the
 * air. That share of all gaps is kept, the shortest first.
 */
final class Dispersion {
  /** Two 802.11 frames are at least a DIFS, a preamble, a SIFS and an acknowledgement apart. */
  private static final long SAME_FRAME = 100 * Nanos.MICROSECOND;

  /** More than a first backoff, 135 µs, and less than that and another frame. */
  private static final long UNDISTURBED = 2 * SAME_FRAME;

  private static final int SMALL_BITS = 2000;

  /**
   * A train has one sender. TCP has two, whose frames collide when both draw the same of 802.11's
   * sixteen backoff slots.
   */
  private static final double UNCOLLIDED = 15.0 / 16;

  private final List<Gap> gaps = new ArrayList<>();
  private int timedFrom = 1;
  private int lastIndex;
  private long lastArrival = Nanos.LONG_AGO;

  /** The time that a packet took, or several that were aggregated or delivered together. */
  private record Gap(long nanos, long bits) {}

  void arrived(int index, int count, long bits, long arrivalNanos) {
    Gap gap = new Gap(Math.max(1, arrivalNanos - lastArrival), bits);
    if (gap.nanos() < SAME_FRAME && 2 * index < count) {
      // A token bucket lets the head of a train through at any speed, and part of the next packet.
      gaps.clear();
      timedFrom = index + 2;
    } else if (index >= timedFrom && index == lastIndex + 1 && lastArrival != Nanos.LONG_AGO) {
      // A gap across a lost packet is left out: it may or may not hold that packet's airtime.
      if (gap.nanos() < SAME_FRAME && !gaps.isEmpty()) {
        Gap first = gaps.remove(gaps.size() - 1);
        gap = new Gap(first.nanos() + gap.nanos(), first.bits() + bits);
      } else if (gaps.size() == 1 && gaps.get(0).nanos() < SAME_FRAME) {
        gaps.clear();
      }
      gaps.add(gap);
    }
    lastIndex = index;
    lastArrival = arrivalNanos;
  }

  /** 0 if no full packet was timed. */
  long bitsPerSecond() {
    long[] small = sorted(gaps.stream().filter(gap -> gap.bits() < SMALL_BITS).toList());
    long undisturbed = Arrays.stream(small).filter(gap -> gap <= small[0] + UNDISTURBED).count();
    double kept = small.length == 0 ? 1 : (double) undisturbed / small.length;
    double nanos = 0;
    for (List<Gap> alike : gaps.stream().collect(groupingBy(Gap::bits)).values()) {
      long shortest = Math.max(1, (long) (kept * alike.size()));
      nanos += alike.size() * Arrays.stream(sorted(alike)).limit(shortest).average().orElseThrow();
    }
    double bits = gaps.stream().mapToLong(Gap::bits).sum();
    if (small.length == gaps.size()) {
      return 0;
    }
    // On a cable or behind a shaper, a small packet takes no longer than its bits do.
    boolean contends =
        small.length > 0 && small[0] > Math.max(SAME_FRAME, SMALL_BITS * nanos / bits);
    return (long) ((contends ? UNCOLLIDED : 1) * bits * Nanos.SECOND / nanos);
  }

  private static long[] sorted(List<Gap> gaps) {
    return gaps.stream().mapToLong(Gap::nanos).sorted().toArray();
  }
}
