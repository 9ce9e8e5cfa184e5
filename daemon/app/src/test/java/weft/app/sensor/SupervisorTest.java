package weft.app.sensor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import weft.app.config.Section;
import weft.app.log.Journal;
import weft.app.loop.Loop;
import weft.core.report.Row;
import weft.core.spectrum.SourcePlugin;

class SupervisorTest {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final Journal journal = new Journal();
  private final Sensors sensors = new Sensors(new Loop(journal::fault), journal, report -> {});

  private interface Body {
    void run() throws IOException, InterruptedException;
  }

  private static SourcePlugin.Source source(Body body) {
    return new SourcePlugin.Source() {
      @Override
      public String name() {
        return "dongle";
      }

      @Override
      public void run(SourcePlugin.Sink sink) throws IOException, InterruptedException {
        body.run();
      }
    };
  }

  private static Object state(Supervisor supervisor) {
    Row row = new Row();
    supervisor.describe(row);
    return row.get("state");
  }

  @Test
  void aFailingSourceIsStartedAgainAfterGrowingPausesUntilItReturns() {
    List<Long> starts = new CopyOnWriteArrayList<>();
    Body flaky =
        () -> {
          starts.add(System.nanoTime());
          switch (starts.size()) {
            case 1, 2, 3 -> throw new IOException("the dongle is gone; plug it in");
            case 4 -> throw new UnsatisfiedLinkError("libSoapySDR");
            default -> {}
          }
        };
    Supervisor supervisor = new Supervisor(source(flaky), sensors, journal, Duration.ofMillis(20));
    supervisor.start();
    await().atMost(PATIENCE).until(() -> "finished".equals(state(supervisor)));
    assertThat(starts).hasSize(5);
    assertThat(starts.get(4) - starts.get(0))
        .isGreaterThanOrEqualTo((20 + 40 + 80 + 160) * 999_000L);
    assertThat(journal.counters()).containsEntry("sources.failures", 4L);
    List<Row> warnings = new ArrayList<>();
    journal.listWarnings(warnings);
    assertThat(warnings).extracting(row -> row.get("count")).containsExactly(3L, 1L);
    assertThat(warnings.get(0).get("text")).asString().contains("dongle", "plug it in");
  }

  @Test
  void aReloadRestartsOnlyTheSourcesWhoseSectionChanged() throws InterruptedException {
    AtomicInteger starts = new AtomicInteger();
    AtomicInteger alive = new AtomicInteger();
    List<SourcePlugin.Source> sources =
        List.of(
            source(
                () -> {
                  alive.incrementAndGet();
                  starts.incrementAndGet();
                  try {
                    new CountDownLatch(1).await();
                  } finally {
                    alive.decrementAndGet();
                  }
                }));
    for (String section : List.of("gain = 1", "gain=1 # the same", "gain = 2")) {
      sensors.configure(Map.of("sdr", new Section<>(ConfigFactory.parseString(section), sources)));
      await().atMost(PATIENCE).until(() -> starts.get() == (section.contains("2") ? 2 : 1));
    }
    sensors.configure(Map.of());
    await().atMost(PATIENCE).until(() -> alive.get() == 0);
    assertThat(starts).hasValue(2);
    assertThat(journal.counters()).doesNotContainKey("sources.failures");
  }
}
