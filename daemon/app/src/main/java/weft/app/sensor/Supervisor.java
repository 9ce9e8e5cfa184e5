package weft.app.sensor;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import weft.app.log.Journal;
import weft.core.report.Row;
import weft.core.spectrum.SourcePlugin;

/** Keeps one source running on its own thread. Whatever it throws, routing is not affected. */
final class Supervisor {
  private static final int MAX_PAUSE_FACTOR = 64;

  private final SourcePlugin.Source source;
  private final SourcePlugin.Sink sink;
  private final Journal journal;
  private final Duration firstPause;
  private final Thread thread;
  private volatile boolean stopping;
  private volatile State state = State.RUNNING;
  private final AtomicLong failures = new AtomicLong();

  /** What a source is doing. */
  public enum State {
    RUNNING,
    /** It failed, and will be started again. */
    WAITING,
    /** It has nothing more to read. */
    FINISHED
  }

  /** The pause after a failure doubles from {@code firstPause} to 64 times that. */
  public Supervisor(
      SourcePlugin.Source source, SourcePlugin.Sink sink, Journal journal, Duration firstPause) {
    this.source = source;
    this.sink = sink;
    this.journal = journal;
    this.firstPause = firstPause;
    thread = new Thread(this::keepRunning, "source " + source.name());
    thread.setDaemon(true);
  }

  public void start() {
    thread.start();
  }

  /** Stops sources and waits for them to let go of their devices, but not for one that hangs. */
  public static void stop(List<Supervisor> all, Duration patience) throws InterruptedException {
    for (Supervisor each : all) {
      each.stopping = true;
      each.thread.interrupt();
    }
    long deadline = System.nanoTime() + patience.toNanos();
    for (Supervisor each : all) {
      TimeUnit.NANOSECONDS.timedJoin(each.thread, deadline - System.nanoTime());
    }
  }

  /** Adds this source's name and state to a row. */
  public void describe(Row row) {
    row.put("name", source.name()).put("state", state).put("failures", failures.get());
  }

  private void keepRunning() {
    long longestNanos = MAX_PAUSE_FACTOR * firstPause.toNanos();
    long pauseNanos = firstPause.toNanos();
    try {
      while (!stopping) {
        long startedAt = System.nanoTime();
        if (runOnce()) {
          state = State.FINISHED;
          return;
        }
        if (System.nanoTime() - startedAt > longestNanos) {
          pauseNanos = firstPause.toNanos();
        }
        state = State.WAITING;
        TimeUnit.NANOSECONDS.sleep(pauseNanos);
        pauseNanos = Math.min(2 * pauseNanos, longestNanos);
      }
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    }
  }

  /** Whether the source is done, as opposed to having failed. */
  private boolean runOnce() {
    state = State.RUNNING;
    try {
      source.run(sink);
      return true;
    } catch (IOException
        | InterruptedException
        | RuntimeException
        | LinkageError
        | AssertionError
        | StackOverflowError failure) {
      // A source may have interrupted itself, to get out of a read that hung.
      Thread.interrupted();
      if (stopping) {
        return true;
      }
      failures.incrementAndGet();
      journal.count("sources.failures");
      String cause = failure instanceof IOException ? failure.getMessage() : null;
      journal.warn(
          "source-failed",
          "source " + source.name() + ": " + (cause == null ? failure : cause) + " (will retry)");
      return false;
    }
  }
}
