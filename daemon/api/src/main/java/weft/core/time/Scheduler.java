package weft.core.time;

import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** A table of deadlines. Timers that are due together fire in the order in which they were set. */
public final class Scheduler {
  private final LongSupplier clock;
  private final TimerHeap pending = new TimerHeap();
  private long turns;

  /** In a child, the parent's timer that stands for this one's first deadline. */
  private @Nullable Timer inParent;

  public Scheduler(LongSupplier clock) {
    this.clock = clock;
  }

  public long now() {
    return clock.getAsLong();
  }

  /** A scheduler that this one drives, and whose timers can be cleared without touching others. */
  public Scheduler child() {
    Scheduler child = new Scheduler(clock);
    child.inParent = timer(child::fireDue);
    return child;
  }

  /** A timer that is not yet set. */
  public Timer timer(Runnable action) {
    return new Timer(this, action);
  }

  public long nextDeadline() {
    return pending.isEmpty() ? Nanos.NEVER : pending.first().deadline();
  }

  /** Fires all that is due, and what that makes due at once. */
  public void fireDue() {
    try {
      while (nextDeadline() <= now()) {
        pending.first().fire();
      }
    } finally {
      if (inParent != null) {
        inParent.at(nextDeadline());
      }
    }
  }

  /** Cancels every timer. */
  public void clear() {
    while (!pending.isEmpty()) {
      pending.first().cancel();
    }
  }

  long nextTurn() {
    return turns++;
  }

  void add(Timer timer) {
    pending.add(timer);
    if (inParent != null) {
      inParent.by(timer.deadline());
    }
  }

  void remove(Timer timer) {
    pending.remove(timer);
  }
}
