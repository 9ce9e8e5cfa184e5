package weft.core.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class DispersionTest {
  private static boolean small(int index) {
    return index % 3 == 0;
  }

  private static int bits(int index) {
    return 8 * (small(index) ? 66 : 1514);
  }

  /** The rate of a train whose packets arrive after gaps of so many microseconds. */
  private static long rate(int count, IntToDoubleFunction gap) {
    Dispersion train = new Dispersion();
    long now = 0;
    for (int index = 0; index < count; index++) {
      now += (long) (1000 * gap.applyAsDouble(index));
      train.arrived(index, count, bits(index), now);
    }
    return train.bitsPerSecond();
  }

  /**
   * At 54 Mbit/s, 802.11a takes 335 µs for a full frame and 123 for a small one, and a backoff of
   * 67.5 on average. Two full and one small then carry 3,094 bytes in 995.5 µs: 24.9 Mbit/s.
   */
  @Property(tries = 20, seed = "1")
  void itSeesThroughOtherSendersFrames(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Capacity capacity = new Capacity();
    for (int train = 0; train < 5; train++) {
      capacity.add(
          rate(
              24,
              index ->
                  (small(index) ? 123 : 335)
                      + 9 * random.nextInt(16)
                      + (random.nextInt(3) == 0 ? 400 : 0)));
    }
    assertThat(capacity.bitsPerSecond()).isCloseTo(24_900_000L, withinPercentage(20));
  }

  /**
   * Two saturated stations whose windows double from 16 slots each send in a slot with a chance of
   * 0.105. So 0.105² / (1 − 0.895²) of the busy slots, or one in 18, hold a collision.
   */
  @Test
  void theCollisionsOfTcpsTwoSendersCountOnARadio() {
    assertThat(rate(25, index -> small(index) ? 190.5 : 402.5))
        .isCloseTo(24_900_000L * 17 / 18, withinPercentage(1.5));
  }

  @Test
  void theLinksOwnRetriesCount() {
    long clean = rate(24, index -> small(index) ? 200 : 400);
    long retried = rate(24, index -> small(index) ? 200 : index % 3 == 1 ? 400 : 900);
    assertThat((double) retried / clean).isCloseTo(1000.0 / 1500, withinPercentage(3));
  }

  @Test
  void aTokenBucketsBurstIsLeftOut() {
    long rate = rate(24, index -> index < 8 ? 10 : index == 8 ? 700 : bits(index) / 2.0);
    assertThat(rate).isCloseTo(2_000_000L, withinPercentage(0.1));
  }

  @Test
  void anAggregateCountsAsOneFrame() {
    // Twelve packets, 12,376 bytes, arrive together each millisecond.
    long rate = rate(96, index -> index % 12 == 0 ? 989 : 1);
    assertThat(rate).isCloseTo(99_008_000L, withinPercentage(1));
  }
}
