package weft.linux;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import weft.core.forwarding.TrafficSample;

class SamplerTest {
  private final Sampler sampler = new Sampler();
  private int readings;

  /** The bytes of the one next hop, as the sample gives them. */
  private long sample(long sent, long handedOver) {
    return sampler
        .next(
            Map.of("a", new TrafficSample.Totals(0, sent)),
            totals -> {
              readings++;
              return new TrafficSample(
                  totals, Map.of(States.hop("10.0.0.2 a"), handedOver), Map.of(), Set.of());
            })
        .nextHops()
        .get(States.hop("10.0.0.2 a"));
  }

  @Test
  void anIdleNodeReadsSeldomAndSeesTheFirstPacketAtOnce() {
    for (int i = 0; i < 43; i++) {
      sample(0, 0);
    }
    assertThat(readings).isLessThan(10);
    assertThat(sample(114, 100)).isEqualTo(100);
  }

  @Test
  void packetsInAStuckQueueAreSeenWithinTwoSecondsAndThenInEverySample() {
    sample(0, 0);
    sample(0, 0);
    for (int i = 1; i < 8; i++) {
      sample(0, i);
    }
    assertThat(sample(0, 8)).isEqualTo(8);
    assertThat(sample(0, 9)).isEqualTo(9);
  }
}
