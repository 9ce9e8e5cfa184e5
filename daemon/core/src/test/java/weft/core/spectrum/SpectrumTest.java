package weft.core.spectrum;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import weft.core.net.Channel;
import weft.core.time.Nanos;
import weft.core.time.Scheduler;

class SpectrumTest {
  private long now;
  private final Scheduler scheduler = new Scheduler(() -> now);
  private final Spectrum spectrum = new Spectrum(scheduler, () -> {});

  private void report(String source, int seconds, Reading reading) {
    spectrum.accept(new RadioReport("wlan0", source, Duration.ofSeconds(seconds), reading));
  }

  @Test
  void theNewestReadingCountsUntilItIsStale() {
    report("driver", 10, new Reading.Busy(0.2));
    report("sdr", 1, new Reading.Busy(0.7));
    assertThat(spectrum.latest("wlan0", Reading.Busy.class).orElseThrow().source())
        .isEqualTo("sdr");
    now = 2 * Nanos.SECOND;
    scheduler.fireDue();
    assertThat(spectrum.latest("wlan0", Reading.Busy.class).map(Spectrum.Sample::reading))
        .contains(new Reading.Busy(0.2));
    now = 10 * Nanos.SECOND;
    scheduler.fireDue();
    assertThat(spectrum.latest("wlan0", Reading.Busy.class).map(Spectrum.Sample::reading))
        .isEmpty();
  }

  @Test
  void oneSourceThatHearsAPrimaryUserOutvotesTheRestUntilTheRadioMoves() {
    report("driver", 10, new Reading.Tuned(Channel.ofNumber(52)));
    report("sdr", 10, new Reading.Primary(true));
    report("driver", 10, new Reading.Primary(false));
    assertThat(spectrum.latest("wlan0", Reading.Primary.class).map(Spectrum.Sample::reading))
        .contains(new Reading.Primary(true));
    report("driver", 10, new Reading.Tuned(Channel.ofNumber(36)));
    assertThat(spectrum.latest("wlan0", Reading.Primary.class).map(Spectrum.Sample::reading))
        .isEmpty();
  }

  @Test
  void anImplausibleReadingIsUnknown() {
    report("driver", 10, new Reading.Busy(0.2));
    report("driver", 10, new Reading.Busy(Double.NaN));
    assertThat(spectrum.latest("wlan0", Reading.Busy.class).map(Spectrum.Sample::reading))
        .isEmpty();
  }
}
