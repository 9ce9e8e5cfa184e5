package weft.core.spectrum;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import weft.core.net.Channel;
import weft.core.time.Scheduler;

class RetuningTest {
  private final Spectrum spectrum = new Spectrum(new Scheduler(() -> 0), () -> {});

  private Optional<Reading.Primary> afterAMoveWithAnAlarmFrom(String source) {
    report("driver", new Reading.Tuned(Channel.ofNumber(11)));
    report(source, new Reading.Primary(true));
    report("driver", new Reading.Tuned(Channel.ofNumber(10)));
    return spectrum.latest("wlan0", Reading.Primary.class).map(Spectrum.Sample::reading);
  }

  private void report(String source, Reading reading) {
    spectrum.accept(new RadioReport("wlan0", source, Duration.ofMinutes(1), reading));
  }

  @Test
  void anotherSourcesAlarmStaysBehindOnTheOldChannel() {
    assertThat(afterAMoveWithAnAlarmFrom("sensor")).isEmpty();
  }

  @Test
  void theDriversOwnAlarmHoldsUntilItJudgesTheNewChannel() {
    assertThat(afterAMoveWithAnAlarmFrom("driver")).contains(new Reading.Primary(true));
  }
}
