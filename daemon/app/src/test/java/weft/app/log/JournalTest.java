package weft.app.log;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.LoggingEvent;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import weft.core.report.Notice;

class JournalTest {
  private final Journal journal = new Journal();

  private static Notice next(Subscription events) throws InterruptedException {
    return events.next(Duration.ZERO).orElseThrow().notice();
  }

  @Test
  void aReaderThatFallsBehindHearsHowMuchItLostWhereItLostIt() throws InterruptedException {
    Subscription events = journal.subscribe();
    for (int i = 0; i < Subscription.BACKLOG + 5; i++) {
      journal.publish(new Notice(Notice.Level.DETAIL, "tick", "number " + i));
    }
    for (int i = 0; i < Subscription.BACKLOG; i++) {
      assertThat(next(events).text()).isEqualTo("number " + i);
    }
    assertThat(next(events).text()).startsWith("5 events were lost");
    journal.publish(new Notice(Notice.Level.DETAIL, "tick", "later"));
    assertThat(next(events).text()).isEqualTo("later");
  }

  @Test
  void aBugThatRepeatsIsLoggedOnceAndCounted() throws InterruptedException {
    Subscription events = journal.subscribe();
    for (int i = 0; i < 100; i++) {
      journal.fault(new IllegalStateException("packet " + i));
    }
    assertThat(next(events).text()).contains("IllegalStateException", "JournalTest.java");
    assertThat(events.next(Duration.ZERO)).isEmpty();
    assertThat(journal.counters()).containsEntry("daemon.faults", 100L);
  }

  @Test
  void aLineHasATimeOrElseTheJournalsPriorityAndCannotBeForged() {
    LoggingEvent event = new LoggingEvent();
    event.setLevel(Level.WARN);
    event.setInstant(Instant.parse("2026-03-01T12:00:00Z"));
    event.setMessage("name\n<0>forged");
    assertThat(new LineLayout(true).doLayout(event)).isEqualTo("<4>name\\x{a}<0>forged\n");
    assertThat(new LineLayout(false).doLayout(event))
        .isEqualTo("2026-03-01T12:00:00.000Z WARN  name\\x{a}<0>forged\n");
  }
}
