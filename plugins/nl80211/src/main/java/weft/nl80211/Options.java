package weft.nl80211;

import java.time.Duration;
import weft.core.settings.Settings;
import weft.core.settings.Values;

/** The {@code nl80211} section, which {@code reference.conf} explains. */
record Options(Duration interval, Surveys surveys, Duration radarHold) {
  /** Which drivers are asked for a survey. */
  enum Surveys {
    AUTO,
    ON,
    OFF;

    /** A survey makes brcmfmac leave its channel, and a driver without a name might be that. */
    boolean allows(String driver) {
      return this == ON || (this == AUTO && !driver.isEmpty() && !driver.startsWith("brcmf"));
    }
  }

  static Options read(Settings section) {
    return new Options(
        section.duration("interval", Duration.ofMillis(200), Duration.ofMinutes(1)),
        section.get("survey", Options::surveys),
        section.duration("radar-hold", Duration.ZERO, Duration.ofDays(1)));
  }

  private static Surveys surveys(String text) {
    return text.matches("(?i)true|false|yes|no")
        ? (Values.flag(text) ? Surveys.ON : Surveys.OFF)
        : Values.choice(text, Surveys.class);
  }

  /** A reading outlasts two missed rounds, and three radios that each block a survey for 3 s. */
  Duration validFor() {
    return interval.multipliedBy(3).plusSeconds(10);
  }

  /** The rest after a survey. A slow one locks the driver, which may be for a tenth of the time. */
  Duration restAfter(Duration survey) {
    return survey.toMillis() > 250 ? survey.multipliedBy(9) : Duration.ZERO;
  }
}
