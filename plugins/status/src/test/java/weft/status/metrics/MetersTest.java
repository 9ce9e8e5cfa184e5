package weft.status.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.Map;
import org.junit.jupiter.api.Test;
import weft.app.metrics.Figures;

class MetersTest {
  @Test
  void metersFollowTheFiguresAndNewNamesAppear() {
    MeterRegistry registry = new SimpleMeterRegistry();
    Meters meters = new Meters(registry);
    meters.update(new Figures(Map.of("udp.sent", 1L), Map.of("routes", 9L)));
    meters.update(new Figures(Map.of("udp.sent", 5L, "reloads", 1L), Map.of("routes", 7L)));
    assertThat(registry.get("weft.udp.sent").functionCounter().count()).isEqualTo(5);
    assertThat(registry.get("weft.reloads").functionCounter().count()).isEqualTo(1);
    assertThat(registry.get("weft.routes").gauge().value()).isEqualTo(7);
  }
}
