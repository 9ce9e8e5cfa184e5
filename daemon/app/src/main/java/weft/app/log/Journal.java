package weft.app.log;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import weft.core.report.Counters;
import weft.core.report.Notice;
import weft.core.report.Notices;
import weft.core.report.Row;
import weft.core.time.Allowance;
import weft.core.time.Nanos;

/** Where the daemon tells what happens: to the log, the event stream and its counters. */
public final class Journal {
  private static final Logger LOG = LoggerFactory.getLogger("weft");

  private final long originNanos = System.nanoTime();
  private final Counters counters = new Counters();
  private final Allowance traces = new Allowance(5);
  private final Notices notices =
      new Notices(() -> System.nanoTime() - originNanos, this::publish, counters);
  private final List<Subscription> subscriptions = new CopyOnWriteArrayList<>();

  /** Passes on a notice that is already rate-limited and printable. */
  public void publish(Notice notice) {
    switch (notice.level()) {
      case DETAIL -> LOG.debug("{}", notice.text());
      case INFO -> LOG.info("{}", notice.text());
      case WARNING -> LOG.warn("{}", notice.text());
    }
    if (!subscriptions.isEmpty()) {
      Event event = new Event(Instant.now(), notice);
      subscriptions.forEach(each -> each.offer(event));
    }
  }

  /** Kinds are fixed names, such as "reloaded". */
  public synchronized void info(String kind, String text) {
    notices.info(kind, text);
  }

  /** Something for the operator to mend. While it goes on, it is counted and not logged again. */
  public synchronized void warn(String kind, String causeAndCure) {
    notices.warn(kind, causeAndCure);
  }

  /** A bug, which the daemon has survived. */
  public void fault(Throwable fault) {
    count("daemon.faults");
    StackTraceElement[] stack = fault.getStackTrace();
    String place = stack.length == 0 ? "an unknown place" : stack[0].toString();
    for (StackTraceElement frame : stack) {
      if (frame.getClassName().startsWith("weft.")) {
        place = frame.toString();
        break;
      }
    }
    // Without the exception's message, repeats of one bug have one text.
    warn(
        "fault",
        "one event failed with "
            + fault.getClass().getName()
            + " at "
            + place
            + "; routing goes on, but please report it (log.level = debug shows more)");
    if (LOG.isDebugEnabled()) {
      traceOf(fault);
    }
  }

  private synchronized void traceOf(Throwable fault) {
    if (traces.take(System.nanoTime() - originNanos, 10 * Nanos.SECOND)) {
      LOG.debug("the failure in full", fault);
    }
  }

  public void count(String counter) {
    counters.count(counter);
  }

  public void add(String counter, long amount) {
    counters.add(counter, amount);
  }

  public Map<String, Long> counters() {
    return counters.snapshot();
  }

  /** Adds the recent warnings to a table. */
  public synchronized void listWarnings(List<Row> rows) {
    notices.listWarnings(rows);
  }

  /** The events from now on. */
  public Subscription subscribe() {
    Subscription subscription = new Subscription(subscriptions);
    subscriptions.add(subscription);
    return subscription;
  }
}
