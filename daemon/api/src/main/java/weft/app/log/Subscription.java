package weft.app.log;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import weft.core.report.Notice;

/** One reader's view of the event stream. A reader that falls behind loses events, and is told. */
public final class Subscription implements AutoCloseable {
  static final int BACKLOG = 1024;

  private final BlockingQueue<Event> queue = new ArrayBlockingQueue<>(BACKLOG);
  private final AtomicLong lost = new AtomicLong();
  private final Collection<Subscription> all;

  Subscription(Collection<Subscription> all) {
    this.all = all;
  }

  void offer(Event event) {
    // After a loss nothing is queued until the reader has heard of it, which keeps the order.
    if (lost.get() > 0 || !queue.offer(event)) {
      lost.incrementAndGet();
    }
  }

  /** The next event, if one comes in time. */
  public Optional<Event> next(Duration patience) throws InterruptedException {
    if (queue.isEmpty() && lost.get() > 0) {
      String text = lost.getAndSet(0) + " events were lost here; read faster";
      return Optional.of(
          new Event(Instant.now(), new Notice(Notice.Level.WARNING, "events-lost", text)));
    }
    return Optional.ofNullable(queue.poll(patience.toNanos(), TimeUnit.NANOSECONDS));
  }

  @Override
  public void close() {
    all.remove(this);
  }
}
