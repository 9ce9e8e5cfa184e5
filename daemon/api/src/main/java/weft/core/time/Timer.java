package weft.core.time;

/** One action with at most one deadline. */
public final class Timer {
  private final Scheduler scheduler;
  private final Runnable action;
  private long deadline = Nanos.NEVER;
  private long turn;

  /** Its place in the scheduler's heap, while it is pending. */
  int place;

  Timer(Scheduler scheduler, Runnable action) {
    this.scheduler = scheduler;
    this.action = action;
  }

  /** Sets the deadline, in place of any other. */
  public void at(long nanos) {
    if (pending()) {
      scheduler.remove(this);
    }
    deadline = nanos;
    if (pending()) {
      turn = scheduler.nextTurn();
      scheduler.add(this);
    }
  }

  public void after(long delayNanos) {
    at(scheduler.now() + delayNanos);
  }

  /** Sets the deadline unless an earlier one stands. */
  public void by(long nanos) {
    if (nanos < deadline) {
      at(nanos);
    }
  }

  /** Sets the deadline to this far from now unless an earlier one stands. */
  public void within(long delayNanos) {
    by(scheduler.now() + delayNanos);
  }

  public void cancel() {
    at(Nanos.NEVER);
  }

  public boolean pending() {
    return deadline != Nanos.NEVER;
  }

  long deadline() {
    return deadline;
  }

  void fire() {
    cancel();
    action.run();
  }

  boolean firesBefore(Timer other) {
    return deadline == other.deadline ? turn < other.turn : deadline < other.deadline;
  }
}
