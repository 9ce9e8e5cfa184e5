package weft.nl80211;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.core.net.Address;
import weft.core.net.Channel;
import weft.core.net.LinkType;
import weft.core.net.Rate;
import weft.core.settings.Settings;
import weft.core.spectrum.RadioReport;
import weft.core.spectrum.Reading;
import weft.core.spectrum.SourcePlugin.Sink;
import weft.core.spectrum.SourcePlugin.Tuning;
import weft.nl80211.Observation.Described;
import weft.nl80211.Observation.Station;
import weft.nl80211.Observation.Survey;
import weft.nl80211.Observation.Tune;

/** One radio, wlan0 on channel 52, with each driver's habits played to it in virtual time. */
class RadiosTest implements Sink {
  private static final int INDEX = 7;
  private static final Address NEIGHBOR = Address.parse("10.0.0.2");
  private static final String MAC = "02:00:00:00:01:00";

  private final Options options = options("");
  private final Radios radios = new Radios(options);
  private final Map<Class<?>, Reading> latest = new HashMap<>();
  private final Map<Class<?>, Long> expiryNanos = new HashMap<>();
  private final List<String> counted = new ArrayList<>();
  private Tune tune = tune(52);
  private long nowNanos;

  private static Options options(String text) {
    Config defaults = ConfigFactory.parseResources("reference.conf");
    return Options.read(
        Settings.over(defaults, ConfigFactory.parseString(text)).section("nl80211"));
  }

  private static Tune tune(int number) {
    return new Tune(Channel.ofNumber(number).centerMhz(), Channel.ofNumber(number));
  }

  @BeforeEach
  void poll() {
    poll(List.of(), Map.of());
  }

  private void poll(List<Station> stations, Map<Address, String> arp) {
    observe(new Observation.Polled(new Described(INDEX, 0, tune), "phy0", stations, arp, nowNanos));
  }

  private void observe(Observation seen) {
    radios.observe(seen, this, nowNanos);
  }

  private void pass(Duration time) {
    nowNanos += time.toNanos();
  }

  /** A second later the driver gives these counters; the result is the busy fraction by then. */
  private Double survey(long activeMillis, long busyMillis) {
    return survey(new Survey(tune.controlMhz(), activeMillis, busyMillis, -95));
  }

  private Double survey(Survey entry) {
    pass(Duration.ofSeconds(1));
    observe(
        new Observation.Surveyed(INDEX, tune.controlMhz(), entry, nowNanos, options.validFor()));
    return current(Reading.Busy.class).map(Reading.Busy::fraction).orElse(null);
  }

  private <T> Optional<T> current(Class<T> kind) {
    return Optional.ofNullable(kind.cast(latest.get(kind)))
        .filter(any -> expiryNanos.get(kind) > nowNanos);
  }

  private boolean silenced() {
    return current(Reading.Primary.class).map(Reading.Primary::active).orElse(false);
  }

  @Test
  void runningCountersGiveTheShareOfTheirGrowth() {
    assertThat(survey(500_000, 400_000)).isNull();
    assertThat(survey(501_000, 400_250)).isEqualTo(0.25);
    assertThat(survey(502_000, 400_250)).isZero();
    assertThat(current(Reading.Noise.class)).contains(new Reading.Noise(-95));
  }

  @Test
  void ath9kStartsAfreshOnAnotherChannel() {
    survey(500_000, 400_000);
    survey(501_000, 400_900);
    tune = tune(36);
    observe(new Observation.Switched(INDEX, tune));
    assertThat(current(Reading.Busy.class)).isEmpty();
    assertThat(survey(700, 70)).isNull();
    assertThat(survey(1700, 270)).isEqualTo(0.2);
  }

  @Test
  void ath10kClearsItsCountersOnRead() {
    survey(1000, 300);
    assertThat(survey(1040, 338)).isEqualTo(0.325);
    assertThat(survey(1000, 100)).isEqualTo(0.1);
    assertThat(survey(1000, 600)).isEqualTo(0.6);
  }

  @Test
  void aScanOverwritesTheTotalsOfAth10kAndAth11k() {
    survey(500_000, 100_000);
    assertThat(survey(150, 30)).isEqualTo(0.2);
    assertThat(survey(502_000, 100_400)).isNull();
    assertThat(survey(503_000, 100_700)).isEqualTo(0.3);
  }

  @ParameterizedTest
  @ValueSource(longs = {Survey.ABSENT, 0})
  void missingBusyTimeIsUnknownAndNoiseStillCounts(long busyMillis) {
    survey(1000, busyMillis);
    assertThat(survey(2000, busyMillis)).isNull();
    assertThat(current(Reading.Noise.class)).isPresent();
    assertThat(counted).isEmpty();
  }

  @Test
  void mt76UnderflowIsUnknownRatherThanFull() {
    survey(10_000, 1000);
    assertThat(survey(11_000, 1100)).isEqualTo(0.1);
    assertThat(survey(12_000, 4_296_067)).isNull();
    assertThat(counted).containsExactly("nl80211.surveys.implausible");
    assertThat(survey(13_000, 4_296_467)).isEqualTo(0.4);
    assertThat(survey(14_000, -5)).isNull();
  }

  @Test
  void hwsimIsEmptyUntilAScanAndGoesStaleAfterIt() {
    assertThat(survey(null)).isNull();
    assertThat(survey(80, 10)).isEqualTo(0.125);
    for (int second = 1; second < 13; second++) {
      assertThat(survey(80, 10)).isEqualTo(0.125);
    }
    assertThat(survey(80, 10)).isNull();
    assertThat(current(Reading.Noise.class)).isEmpty();
  }

  @Test
  void brcmfmacIsSurveyedOnlyOnRequest() {
    assertThat(Stream.of("ath9k", "brcmfmac", "").filter(options.surveys()::allows))
        .containsExactly("ath9k");
    assertThat(options("nl80211.survey = on").surveys().allows("brcmfmac")).isTrue();
    assertThat(options("nl80211.survey = false").surveys().allows("ath9k")).isFalse();
  }

  @Test
  void aSurveyThatBlocksIsAskedForSeldom() {
    assertThat(options.restAfter(Duration.ofMillis(5))).isZero();
    assertThat(options.restAfter(Duration.ofSeconds(3))).hasSeconds(27);
  }

  @Property(seed = "1")
  void anyCountersGiveAFractionOrNothing(
      @ForAll List<@IntRange(min = -100, max = 3000) Integer> counters) {
    BusyMeter meter = new BusyMeter();
    for (int i = 1; i < counters.size(); i += 2) {
      Survey entry = new Survey(5260, counters.get(i - 1), counters.get(i), null);
      if (meter.add(entry, i * 500_000_000L) instanceof BusyMeter.Measured busy) {
        assertThat(busy.fraction()).isBetween(0.0, 1.0);
      }
    }
  }

  @Test
  void aStationIsKnownByItsAddressEvenAfterArpForgetsIt() {
    List<Station> stations =
        List.of(new Station(MAC, Rate.mbit(54)), new Station("02:00:00:00:02:00", Rate.mbit(6)));
    poll(stations, Map.of(NEIGHBOR, MAC, Address.parse("10.0.0.9"), "02:00:00:00:09:00"));
    poll(stations, Map.of());
    assertThat(current(Reading.Stations.class))
        .contains(new Reading.Stations(Map.of(NEIGHBOR, Rate.mbit(54))));
    observe(new Observation.StationGone(INDEX + 1, MAC));
    assertThat(current(Reading.StationLost.class)).isEmpty();
    observe(new Observation.StationGone(INDEX, MAC));
    assertThat(current(Reading.StationLost.class)).contains(new Reading.StationLost(NEIGHBOR));
  }

  @Test
  void aRadarSilencesOnlyItsOwnFrequenciesForThirtyMinutes() {
    observe(new Observation.RadarFound(Channel.ofNumber(56)));
    assertThat(silenced()).isFalse();
    observe(new Observation.RadarFound(Channel.parse("58/80")));
    pass(Duration.ofMinutes(30).minusSeconds(1));
    assertThat(silenced()).isTrue();
    pass(Duration.ofSeconds(1));
    poll();
    assertThat(current(Reading.Primary.class)).contains(new Reading.Primary(false));
  }

  @Test
  void leavingTheRadarsChannelEndsTheAlarmAndComingBackRenewsIt() {
    observe(new Observation.RadarFound(tune.channel()));
    observe(new Observation.Switched(INDEX, tune(36)));
    assertThat(silenced()).isFalse();
    pass(Duration.ofMinutes(1));
    poll();
    assertThat(silenced()).isTrue();
  }

  @Test
  void anAnswerFromBeforeAChannelSwitchDoesNotUndoIt() {
    pass(Duration.ofSeconds(1));
    observe(new Observation.Switched(INDEX, tune(36)));
    observe(new Observation.Polled(new Described(INDEX, 0, tune), "phy0", List.of(), Map.of(), 0));
    assertThat(current(Reading.Tuned.class)).contains(new Reading.Tuned(Channel.ofNumber(36)));
  }

  @Override
  public List<Tuning> radios() {
    return List.of(new Tuning("wlan0", INDEX, LinkType.WIRELESS, null));
  }

  @Override
  public void report(RadioReport report) {
    latest.put(report.reading().getClass(), report.reading());
    expiryNanos.put(report.reading().getClass(), nowNanos + report.validFor().toNanos());
  }

  @Override
  public void count(String counter) {
    counted.add(counter);
  }

  @Override
  public void warn(String causeAndCure) {
    throw new AssertionError(causeAndCure);
  }
}
