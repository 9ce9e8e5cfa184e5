package weft.nl80211;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.core.net.Channel;
import weft.core.net.Rate;

/** Something that the kernel said, as a value. Interfaces are named by index, stations by MAC. */
sealed interface Observation {
  /**
   * Where a radio works.
   *
   * @param controlMhz its primary 20 MHz channel, by which surveys go
   */
  record Tune(int controlMhz, Channel channel) {}

  /** A wireless interface; one that has joined no network has no tune. */
  record Described(int index, int wiphy, @Nullable Tune tune) {}

  /**
   * One channel's entry in a survey.
   *
   * @param activeMillis like {@code busyMillis}, {@link #ABSENT} if the driver gives none
   */
  record Survey(int frequencyMhz, long activeMillis, long busyMillis, @Nullable Integer noiseDbm) {
    static final long ABSENT = Long.MIN_VALUE;
  }

  /** A station, with the rate at which the driver sends to it if it tells. */
  record Station(String mac, @Nullable Rate rate) {}

  /** The answers of one round of questions about an interface, begun at {@code askedNanos}. */
  record Polled(
      Described radio,
      String phy,
      List<Station> stations,
      Map<Address, String> neighbors,
      long askedNanos)
      implements Observation {}

  /**
   * A survey's entry for the channel that the radio is on; null if it has none.
   *
   * @param validFor long enough to last until the next survey
   */
  record Surveyed(int index, int controlMhz, @Nullable Survey entry, long nanos, Duration validFor)
      implements Observation {}

  record Switched(int index, Tune tune) implements Observation {}

  record StationGone(int index, String mac) implements Observation {}

  record RadarFound(Channel channel) implements Observation {}
}
