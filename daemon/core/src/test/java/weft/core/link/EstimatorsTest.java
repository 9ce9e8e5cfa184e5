package weft.core.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static weft.core.time.Nanos.MILLISECOND;
import static weft.core.time.Nanos.MINUTE;
import static weft.core.time.Nanos.SECOND;

import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import weft.core.link.Airtime.Priority;

class EstimatorsTest {
  @Test
  void theTimeoutFollowsRfc6298() {
    Delay delay = new Delay();
    assertThat(delay.timeout(0, 0)).isEqualTo(SECOND);
    LongStream.of(900, 100, 100, 100, 100).forEach(ms -> delay.add(ms * MILLISECOND, false));
    // Section 2.2: SRTT = R and RTTVAR = R / 2.
    assertThat(delay.timeout(0, 0)).isEqualTo(300 * MILLISECOND);
    delay.add(180 * MILLISECOND, false);
    // Section 2.3: RTTVAR = 3/4 × 50 + 1/4 × 80, and SRTT = 7/8 × 100 + 1/8 × 180.
    assertThat(delay.timeout(0, 0)).isEqualTo((110 + 230) * MILLISECOND);
    assertThat(delay.timeout(500 * MILLISECOND, 0)).isEqualTo(610 * MILLISECOND);
  }

  @Test
  void aLinksOwnQueueDoesNotRaiseItsRoundTripTime() {
    Delay delay = new Delay();
    IntStream.range(0, 5).forEach(i -> delay.add(2 * MILLISECOND, false));
    IntStream.range(0, 50).forEach(i -> delay.add(80 * MILLISECOND, true));
    assertThat(delay.roundTrip()).isEqualTo(2 * MILLISECOND);
    IntStream.range(0, 5).forEach(i -> delay.add(50 * MILLISECOND, false));
    assertThat(delay.roundTrip()).isEqualTo(50 * MILLISECOND);
  }

  @Test
  void aSilenceLengthensTheTimeoutAndIsForgotten() {
    Delay delay = new Delay();
    IntStream.range(0, 5).forEach(i -> delay.add(0, false));
    delay.survived(200 * MILLISECOND, 10 * MINUTE, 0);
    assertThat(delay.timeout(0, 0)).isEqualTo(600 * MILLISECOND);
    assertThat(delay.timeout(0, 2 * MINUTE)).isEqualTo(300 * MILLISECOND);
  }

  /** Of 200 packets from some number on, every {@code period}th is lost. */
  private static void receive(Loss loss, int from, int period, boolean loaded) {
    IntStream.range(from, from + 200)
        .filter(number -> number % period != 0)
        .forEach(number -> loss.received(number & 0xFFFF, loaded));
  }

  @Test
  void lossIsCountedAcrossTheWrapAndALatePacketIsNotLost() {
    Loss loss = new Loss();
    receive(loss, 65_400, 4, false);
    assertThat(loss.delivery()).isEqualTo(0.75);
    Loss reordered = new Loss();
    IntStream.of(1, 3, 2, 3, 4).forEach(number -> reordered.received(number, false));
    assertThat(reordered.delivery()).isEqualTo(1);
  }

  @Test
  void collisionsUnderLoadAreNoLossButMoreThanTheyExplainIs() {
    Loss loss = new Loss();
    receive(loss, 1, 1000, false);
    receive(loss, 201, 4, true);
    assertThat(loss.delivery()).isEqualTo(1);
    receive(loss, 401, 2, true);
    assertThat(loss.delivery()).isCloseTo(0.5 / (2.0 / 3), within(0.01));
    receive(loss, 601, 2, false);
    assertThat(loss.delivery()).isCloseTo(0.5, within(0.01));
  }

  @Test
  void aLinkFoundUnderLoadHasTheLossThatIsSeen() {
    Loss loss = new Loss();
    receive(loss, 1, 4, true);
    assertThat(loss.delivery()).isEqualTo(0.75);
  }

  private static Capacity capacity(long... samples) {
    Capacity capacity = new Capacity();
    LongStream.of(samples).forEach(capacity::add);
    return capacity;
  }

  @Test
  void capacityOutlastsTwoDisturbedSamplesAndFollowsThree() {
    Capacity capacity = capacity(6, 12, 24, 24, 24, 24, 24, 24, 24);
    assertThat(capacity.confirmed()).isTrue();
    LongStream.of(9, 9).forEach(capacity::add);
    assertThat(capacity.bitsPerSecond()).isEqualTo(24);
    assertThat(capacity.confirmed()).isFalse();
    capacity.add(9);
    assertThat(capacity.bitsPerSecond()).isEqualTo(9);
  }

  @Test
  void scatteredSamplesAreTakenForLongerAndAveraged() {
    Capacity capacity = capacity(16, 8, 16, 8, 16, 8, 12);
    assertThat(capacity.confirmed()).isFalse();
    capacity.add(12);
    assertThat(capacity.confirmed()).isTrue();
    assertThat(capacity.bitsPerSecond()).isEqualTo(12);
  }

  @Test
  void bothDirectionsShareOneFigureUnlessTheyPlainlyDiffer() {
    Capacity there = capacity(8, 20, 10);
    Capacity back = capacity(14, 6, 16, 18);
    assertThat(there.bitsPerSecond(back, 1))
        .isEqualTo(back.bitsPerSecond(there, 1))
        .isBetween(11L, 16L);
    Capacity down = capacity(50, 4, 50, 50, 50);
    Capacity up = capacity(10, 10, 10, 10);
    assertThat(down.bitsPerSecond(up, 1)).isEqualTo(50);
    assertThat(up.bitsPerSecond(down, 1)).isEqualTo(10);
    assertThat(capacity(10).bitsPerSecond(capacity(50), 1)).isEqualTo(10);
  }

  @Test
  void theSamplesThatFadesSpoilAreLeftToEtx() {
    Capacity fading = capacity(3, 20, 4, 20, 20, 5, 2, 20);
    assertThat(fading.bitsPerSecond(new Capacity(), 0.5)).isEqualTo(20);
    assertThat(new Capacity().bitsPerSecond(fading, 0.5)).isEqualTo(20);
  }

  @Test
  void oneFailureIsFreeAndMoreEarnACostThatDecays() {
    Flaps flaps = new Flaps();
    flaps.update(true, 0);
    LongConsumer flap =
        now -> {
          flaps.update(false, now);
          flaps.update(true, now);
        };
    flap.accept(MINUTE);
    assertThat(flaps.costFactor(MINUTE)).isEqualTo(1);
    flap.accept(66 * SECOND);
    assertThat(flaps.costFactor(72 * SECOND)).isGreaterThan(2);
    assertThat(flaps.costFactor(2 * MINUTE)).isEqualTo(1);
    flap.accept(63 * MINUTE);
    assertThat(flaps.costFactor(63 * MINUTE)).isEqualTo(1);
  }

  @Test
  void theBudgetHoldsAUseToItsShareAndLeavesRoomForAHigherPriority() {
    Airtime airtime = new Airtime();
    airtime.setNeighbors(4);
    long sent = 0;
    long now = 0;
    for (; now < 10 * MINUTE; now = Math.max(now, airtime.availableAt(Priority.WATCH))) {
      airtime.spend(Priority.WATCH, MILLISECOND, now);
      sent += MILLISECOND;
      assertThat(airtime.availableAt(Priority.VERDICT)).isLessThan(now);
    }
    assertThat(5.0 * sent / now).isCloseTo(0.05, withinPercentage(1));
  }
}
