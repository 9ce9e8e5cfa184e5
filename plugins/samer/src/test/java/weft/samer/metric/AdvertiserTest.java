package weft.samer.metric;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import weft.core.net.Address;
import weft.core.time.Nanos;

class AdvertiserTest {
  private static final Address NEIGHBOR = Address.parse("10.77.0.2");

  private final Advertiser advertiser =
      new Advertiser(new Advertiser.Pace(0.4, Nanos.SECOND, 10 * Nanos.SECOND, 0.25));
  private final List<Availability> sent = new ArrayList<>();
  private long now;

  @BeforeEach
  void startIdle() {
    read(25, 100, 100);
  }

  @Test
  void anIdleLinkIsNeverAdvertised() {
    read(600, 100, 100);

    assertThat(sent).isEmpty();
  }

  @Test
  void aStepIsAdvertisedAtOnceAndThenFollowsTheShortPapersSmoothing() {
    read(1, 10, 100);
    assertThat(sent).extracting(Availability::free).containsExactly(46); // 0.4 × 100 + 0.6 × 10

    read(20, 10, 100);
    assertThat(sent).extracting(Availability::free).containsExactly(46, 24, 16);
  }

  @Test
  void aDriftWaitsForThePeriodicAdvertisement() {
    read(70, 88, 88);
    assertThat(sent).isEmpty();

    read(10, 88, 88);
    assertThat(sent).containsExactly(new Availability(88, 88, false));
  }

  @Test
  void aLinkThatRecoversEndsUpIdleAgain() {
    read(50, 5, 5);
    read(250, 100, 100);

    assertThat(sent).last().isEqualTo(Availability.IDLE);
  }

  @Test
  void busyTimeThatComesBeforeTheByteCountsLeavesTheStandingShareAlone() {
    read(8, 5, 5);
    read(100, 5, 100);

    assertThat(sent).isNotEmpty().allMatch(link -> link.standing() == 100);
  }

  @Test
  void aHoldIsAdvertisedAtOnceAndOutlastsItsFlow() {
    observe(new Availability(100, 100, true));
    read(290, 100, 100);
    assertThat(sent).extracting(Availability::held).containsExactly(true);

    read(20, 100, 100);
    assertThat(sent).extracting(Availability::held).containsExactly(true, false);
  }

  @Test
  void ownTrafficDoesNotMakeABusyLinkLookBetter() {
    read(200, 20, 20);
    read(200, 20, 80);

    assertThat(sent.get(sent.size() - 1).standing()).isBetween(20, 24);
  }

  @Test
  void wildReadingsFloodAtMostOnceASecond() {
    SplittableRandom random = new SplittableRandom(6);
    for (int tick = 0; tick < 600; tick++) {
      int free = random.nextInt(5, 101);
      observe(new Availability(free, free, random.nextBoolean()));
    }

    assertThat(sent).hasSizeBetween(20, 60 + 3);
  }

  private void read(int ticks, int free, int standing) {
    for (int tick = 0; tick < ticks; tick++) {
      observe(new Availability(free, standing, false));
    }
  }

  private void observe(Availability reading) {
    now += 100 * Nanos.MILLISECOND;
    advertiser
        .observe(now, Map.of(NEIGHBOR, reading), false)
        .ifPresent(ad -> sent.add(ad.of(NEIGHBOR)));
  }
}
