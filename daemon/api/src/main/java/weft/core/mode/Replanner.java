package weft.core.mode;

import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Runs one long computation of a mode at a time. The requests that come meanwhile make one more.
 */
public final class Replanner {
  private final ModeHost host;
  private final Runnable start;
  private boolean computing;
  private boolean outdated;

  /** {@code start} takes the newest inputs, and computes at once or calls {@link #offload}. */
  public Replanner(ModeHost host, Runnable start) {
    this.host = host;
    this.start = start;
  }

  /** The inputs have changed. */
  public void request() {
    outdated = computing;
    if (!computing) {
      start.run();
    }
  }

  /**
   * As {@link ModeHost#offload}; requests wait until {@code done} has the result. What the work
   * throws is thrown on the router's thread, and the next request starts anew.
   */
  public <T> void offload(Supplier<T> work, Consumer<T> done) {
    computing = true;
    host.offload(() -> attempt(work, done), this::finish);
  }

  private static <T> Runnable attempt(Supplier<T> work, Consumer<T> done) {
    try {
      T result = work.get();
      return () -> done.accept(result);
    } catch (RuntimeException fault) {
      return () -> {
        throw fault;
      };
    }
  }

  private void finish(Runnable outcome) {
    computing = false;
    try {
      outcome.run();
    } finally {
      if (outdated) {
        request();
      }
    }
  }
}
