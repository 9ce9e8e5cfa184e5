package weft.app.loop;

import io.netty.channel.DefaultSelectStrategyFactory;
import io.netty.channel.IoRegistration;
import io.netty.channel.ManualIoEventLoop;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollIoOps;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import weft.core.report.Refusal;

/** A Netty event loop that the thread which made it turns. No event's exception ends it. */
public final class Loop {
  private static final int EVENTS_PER_TURN = 256;

  /** Posted tasks yield to the sockets after this long. */
  private static final long TASK_NANOS_PER_TURN = 5_000_000;

  private static final int CALL_PATIENCE_SECONDS = 30;

  private final long originNanos = System.nanoTime();
  private final boolean epoll;
  private final ManualIoEventLoop netty;
  private final Consumer<Throwable> faults;
  private final Map<Thread, CompletableFuture<?>> calls = new ConcurrentHashMap<>();
  private volatile boolean refusing;

  /** Something that goes on until it is ended, on the loop's thread. */
  public interface Registration {
    void cancel();
  }

  public Loop(Consumer<Throwable> faults) {
    this(faults, Epoll.isAvailable());
  }

  Loop(Consumer<Throwable> faults, boolean epoll) {
    this.epoll = epoll;
    this.faults = faults;
    netty =
        new ManualIoEventLoop(
            Thread.currentThread(),
            epoll
                ? EpollIoHandler.newFactory(EVENTS_PER_TURN, DefaultSelectStrategyFactory.INSTANCE)
                : executor -> new PollIoHandler());
  }

  /** "epoll", or "poll" where Netty has no native library. */
  public String transport() {
    return epoll ? "epoll" : "poll";
  }

  /** A monotonic clock that starts at zero. */
  public long nowNanos() {
    return fromNanoTime(System.nanoTime());
  }

  /** A moment of {@link System#nanoTime} on the scale of {@link #nowNanos}. */
  public long fromNanoTime(long nanoTime) {
    return nanoTime - originNanos;
  }

  /** Handles what is ready, after waiting at most this long for anything to be. */
  public void turn(long waitNanos) {
    if (waitNanos <= 0) {
      netty.runNow(TASK_NANOS_PER_TURN);
    } else {
      netty.run(waitNanos, TASK_NANOS_PER_TURN);
    }
  }

  /** Runs an event now, and reports what it throws. */
  public void guarded(Runnable event) {
    try {
      event.run();
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError fault) {
      faults.accept(fault);
    }
  }

  /** Queues an event. Any thread may call. */
  public void post(Runnable event) {
    netty.execute(() -> guarded(event));
  }

  /** Asks the loop from another thread and waits. What the question throws is thrown here. */
  public <T> T call(Supplier<T> question) {
    CompletableFuture<T> answer = CompletableFuture.supplyAsync(question, netty);
    calls.put(Thread.currentThread(), answer);
    try {
      if (refusing) {
        refuseCalls();
      }
      return answer.get(CALL_PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException failed) {
      throw failed.getCause() instanceof RuntimeException thrown
          ? thrown
          : new IllegalStateException(failed.getCause());
    } catch (TimeoutException stuck) {
      throw Refusal.failed(
          "the protocol loop has not answered for " + CALL_PATIENCE_SECONDS + " s; restart weft");
    } catch (InterruptedException ending) {
      Thread.currentThread().interrupt();
      throw Refusal.failed("the request was given up; send it again");
    } finally {
      calls.keySet().remove(Thread.currentThread());
    }
  }

  /** For a loop that will not turn again: fails every call, waiting or yet to come. */
  public void refuseCalls() {
    refusing = true;
    calls
        .values()
        .forEach(
            call ->
                call.completeExceptionally(
                    Refusal.failed("the daemon is stopping or restarting; try again")));
  }

  /** Runs an event at once, and again after each pause. */
  public Registration every(Duration pause, Runnable event) {
    Future<?> repeats =
        netty.scheduleWithFixedDelay(
            () -> guarded(event), 0, pause.toNanos(), TimeUnit.NANOSECONDS);
    return () -> repeats.cancel(false);
  }

  /** Runs an event in each turn that finds input on a descriptor. Cancel before closing it. */
  public Registration watch(int fd, Runnable event) {
    IoRegistration registration =
        netty.register(new Watched(fd, () -> guarded(event))).syncUninterruptibly().getNow();
    if (epoll) {
      registration.submit(EpollIoOps.EPOLLIN);
    }
    return registration::cancel;
  }
}
