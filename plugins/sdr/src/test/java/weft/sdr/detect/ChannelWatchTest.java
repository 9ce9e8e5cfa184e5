package weft.sdr.detect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import weft.core.net.Channel;
import weft.core.spectrum.Reading;
import weft.sdr.sweep.Band;
import weft.sdr.sweep.Hop;

/** Channel 36 under sweeps like hackrf_sweep's: one FFT per row, so each bin is very noisy. */
class ChannelWatchTest {
  private static final Band CHANNEL = Band.of(Channel.ofNumber(36));

  private final SplittableRandom random = new SplittableRandom(1);
  private NoiseFloor floor;
  private ChannelWatch watch;
  private List<Reading> readings = List.of();
  private long nowNanos;
  private double gainDb;
  private int alarmedSweeps;

  private void watch(String... bands) {
    Criteria.Primary primary =
        new Criteria.Primary(
            Stream.of(bands).map(Band::parse).toList(),
            0.95,
            Duration.ofSeconds(1),
            Duration.ofSeconds(2),
            Duration.ofMinutes(1));
    Criteria criteria =
        new Criteria(8, 3, null, Duration.ofMinutes(10), 0.0, Duration.ofSeconds(5), primary);
    floor = new NoiseFloor(criteria);
    watch = new ChannelWatch(Channel.ofNumber(36), criteria);
  }

  /** Ten sweeps a second of noise at -90 dB, with a steady level in a band for a share of them. */
  private void air(double seconds, Band band, double excessDb, double duty) {
    for (int sweep = 0; sweep < Math.round(10 * seconds); sweep++) {
      boolean on = sweep % 10 < Math.round(10 * duty);
      List<Hop> hops = new ArrayList<>();
      for (double lowHz = 5150e6; lowHz < 5250e6; lowHz += 5e6) {
        double[] power = new double[5];
        for (int bin = 0; bin < 5; bin++) {
          boolean inside = band.overlaps(new Band(lowHz + bin * 1e6, lowHz + (bin + 1) * 1e6));
          power[bin] =
              Hop.linear(gainDb - 90)
                  * (on && inside ? Hop.linear(excessDb) : random.nextExponential());
        }
        hops.add(new Hop(new Band(lowHz, lowHz + 5e6), power));
      }
      nowNanos += 100_000_000;
      floor.learn(hops, nowNanos);
      readings = watch.add(hops, floor, nowNanos);
      alarmedSweeps += watch.primaryActive() ? 1 : 0;
    }
  }

  private void quiet(double seconds) {
    air(seconds, CHANNEL, 0, 0);
  }

  private <T> T reading(Class<T> kind) {
    return readings.stream().filter(kind::isInstance).map(kind::cast).findFirst().orElseThrow();
  }

  @Test
  void noiseIsNeitherBusyNorAPrimaryUser() {
    watch("36");
    for (int round = 0; round < 200; round++) {
      quiet(5);
      assertThat(reading(Reading.Busy.class).fraction()).isZero();
    }
    assertThat(alarmedSweeps).isZero();
    assertThat(reading(Reading.Noise.class).dbm()).isCloseTo(-90, within(2.0));
  }

  @Test
  void withoutBandsEvenSteadyEnergyIsOnlyBusyTime() {
    watch();
    air(10, CHANNEL, 40, 1);
    assertThat(readings).contains(new Reading.Busy(1)).noneMatch(Reading.Primary.class::isInstance);
  }

  @Test
  void trafficInBurstsIsBusyTimeButNoPrimaryUser() {
    watch("36");
    air(30, CHANNEL, 40, 0.7);
    assertThat(reading(Reading.Busy.class).fraction()).isCloseTo(0.7, within(0.03));
    assertThat(alarmedSweeps).isZero();
  }

  @Test
  void steadyEnergyRaisesTheAlarmAfterTheWindowAndHoldsIt() {
    watch("36");
    quiet(5);
    air(0.9, CHANNEL, 20, 1);
    assertThat(alarmedSweeps).isZero();
    air(0.2, CHANNEL, 20, 1);
    assertThat(readings).contains(new Reading.Primary(true), new Reading.Region(true));
    quiet(1.9);
    assertThat(readings).contains(new Reading.Primary(true));
    quiet(0.1);
    assertThat(readings).contains(new Reading.Primary(false), new Reading.Region(true));
    quiet(60);
    assertThat(readings).contains(new Reading.Region(false));
  }

  @Test
  void aLevelBetweenTheThresholdsKeepsEitherState() {
    watch("36");
    quiet(5);
    air(3, CHANNEL, 5.5, 1);
    assertThat(alarmedSweeps).isZero();
    air(2, CHANNEL, 12, 1);
    air(10, CHANNEL, 5.5, 1);
    assertThat(watch.primaryActive()).isTrue();
  }

  @Test
  void aBroadcastThatIsOnFromTheStartIsNeverLearntAsNoise() {
    watch("36");
    air(1300, CHANNEL, 20, 1);
    assertThat(alarmedSweeps).isGreaterThan(12_980);
  }

  @Test
  void energyOutsideTheBandOrTheChannelRaisesNoAlarm() {
    watch("5185-5230 MHz");
    air(5, Band.parse("5170-5184 MHz"), 30, 1);
    air(5, Band.parse("5191-5230 MHz"), 30, 1);
    assertThat(alarmedSweeps).isZero();
    air(2, Band.parse("5186-5187 MHz"), 30, 1);
    assertThat(watch.primaryActive()).isTrue();
  }

  @Test
  void aNeighboursHellosDoNotKeepTheAlarmUp() {
    watch("36");
    air(3, CHANNEL, 30, 1);
    air(4, CHANNEL, 30, 0.2);
    assertThat(watch.primaryActive()).isFalse();
  }

  @Test
  void theFloorFollowsADrift() {
    watch("36");
    for (; gainDb < 20; gainDb += 0.5) {
      quiet(1);
    }
    assertThat(alarmedSweeps).isZero();
    assertThat(reading(Reading.Noise.class).dbm()).isCloseTo(-71.5, within(2.0));
  }

  @Test
  void aJumpInGainDoesNotSilenceTheRadioForEver() {
    watch("36");
    quiet(5);
    gainDb = 20;
    quiet(590);
    assertThat(watch.primaryActive()).isTrue();
    quiet(20);
    assertThat(watch.primaryActive()).isFalse();
  }

  @Test
  void energyThatStopsWheneverTheRadioDoesIsSuspected() {
    watch("36");
    for (int round = 0; round < 3; round++) {
      assertThat(watch.hearsItself()).isFalse();
      air(1.2, CHANNEL, 30, 1);
      quiet(3);
    }
    assertThat(watch.hearsItself()).isTrue();
  }
}
