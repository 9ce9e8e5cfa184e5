package weft.core.time;

import java.util.function.LongSupplier;

/** Runs an action soon after each request, but at a bounded rate; waiting requests merge. */
public final class Throttle {
  private final Scheduler scheduler;
  private final Allowance allowance;
  private final LongSupplier periodNanos;
  private final Timer timer;

  public Throttle(Scheduler scheduler, int burst, LongSupplier periodNanos, Runnable action) {
    this.scheduler = scheduler;
    this.allowance = new Allowance(burst);
    this.periodNanos = periodNanos;
    this.timer =
        scheduler.timer(
            () -> {
              allowance.spend(scheduler.now(), periodNanos.getAsLong());
              action.run();
            });
  }

  public void request() {
    requestAfter(0);
  }

  public void requestAfter(long delayNanos) {
    timer.by(
        Math.max(scheduler.now() + delayNanos, allowance.availableAt(periodNanos.getAsLong())));
  }

  public void cancel() {
    timer.cancel();
  }
}
