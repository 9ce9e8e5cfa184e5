package weft.lab.sim.traffic;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import weft.core.time.Nanos;
import weft.core.time.Scheduler;
import weft.core.time.Timer;
import weft.core.virtual.VirtualNode;

/**
 * A bulk transfer with Reno's congestion control (RFC 5681) and selective, delayed
 * acknowledgements. As in QUIC, what is lost is sent again under a new number, so every packet that
 * arrives is progress.
 */
final class Tcp {
  private static final int INITIAL_WINDOW = 10;
  private static final int MAX_WINDOW = 2000;
  private static final long ACK_DELAY = 40 * Nanos.MILLISECOND;

  /** Linux's floor on what the timeout adds to the round-trip time. */
  private static final long MIN_MARGIN = 200 * Nanos.MILLISECOND;

  private static final long MAX_TIMEOUT = 60 * Nanos.SECOND;

  private final Conversation conversation;
  private final Scheduler scheduler;
  private final Timer timeout;
  private final Receiver receiver;
  private double window = INITIAL_WINDOW;
  private double threshold = MAX_WINDOW;
  private long next;

  /** Packets below this number have arrived or been given up. */
  private long settled;

  /** Losses below this number have had their answer. */
  private long recovery = -1;

  private long knownMissing;
  private long roundTrip;
  private long variation;
  private long timeoutNanos = Nanos.SECOND;

  Tcp(Conversation conversation, Scheduler scheduler) {
    this.conversation = conversation;
    this.scheduler = scheduler;
    this.timeout = scheduler.timer(this::timedOut);
    this.receiver = new Receiver();
  }

  /** Sends what the window allows. */
  void fill() {
    while (!conversation.over() && next - settled < (long) window) {
      long number = next++;
      long sentAt = scheduler.now();
      timeout.within(timeoutNanos);
      conversation.send(node -> receiver.take(node, number, sentAt));
    }
  }

  /** The receiver lacks {@code missing} of the packets below {@code end}. */
  private void acknowledged(long end, long missing, long sentAt) {
    if (end <= settled) {
      return;
    }
    measure(scheduler.now() - sentAt);
    if (missing > knownMissing && settled > recovery) {
      halve();
      window = threshold;
    } else if (settled >= recovery || window < threshold) {
      long fresh = end - settled;
      window =
          Math.min(
              MAX_WINDOW,
              window < threshold ? Math.min(threshold, window + fresh) : window + fresh / window);
    }
    knownMissing = missing;
    settled = end;
    timeout.after(timeoutNanos);
    fill();
  }

  /** RFC 6298. */
  private void measure(long sample) {
    variation = roundTrip == 0 ? sample / 2 : (3 * variation + Math.abs(roundTrip - sample)) / 4;
    roundTrip = roundTrip == 0 ? sample : (7 * roundTrip + sample) / 8;
    timeoutNanos = roundTrip + Math.max(MIN_MARGIN, 4 * variation);
  }

  private void halve() {
    threshold = Math.max(2, window / 2);
    recovery = next - 1;
  }

  private void timedOut() {
    if (window > 1) {
      halve();
    }
    window = 1;
    settled = next;
    recovery = next;
    timeoutNanos = Math.min(MAX_TIMEOUT, 2 * timeoutNanos);
    fill();
  }

  /** Answers every second packet, and at once one that is out of order. */
  private final class Receiver {
    private final Timer delay = scheduler.timer(this::answer);
    private @Nullable VirtualNode node;
    private long end;
    private long count;
    private long lastSentAt;

    void take(VirtualNode at, long number, long sentAt) {
      boolean urgent = number != end || delay.pending();
      node = at;
      end = Math.max(end, number + 1);
      count++;
      lastSentAt = sentAt;
      delay.after(urgent ? 0 : ACK_DELAY);
    }

    private void answer() {
      long below = end;
      long missing = end - count;
      long sentAt = lastSentAt;
      conversation.answer(Objects.requireNonNull(node), () -> acknowledged(below, missing, sentAt));
    }
  }
}
