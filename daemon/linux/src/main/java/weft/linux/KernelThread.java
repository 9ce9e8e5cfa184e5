package weft.linux;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.ForwardingState;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.linux.libc.ErrnoException;
import weft.linux.libc.Poller;
import weft.linux.report.Diagnostics;
import weft.linux.report.Diagnostics.Counter;

/** Takes orders from any thread, and decides when the forwarding plane makes a pass. */
final class KernelThread implements Kernel {
  private static final long MILLI = 1_000_000;
  private static final long SAMPLE_NANOS = 250 * MILLI;

  /** Twice within the router's usual probe interval, so that one late look causes no probe. */
  private static final long ARRIVALS_NANOS = 20 * MILLI;

  private static final long FIRST_RETRY_NANOS = 50 * MILLI;
  private static final long LAST_RETRY_NANOS = 30_000 * MILLI;
  private static final long LEAST_REST_NANOS = 5 * MILLI;
  private static final long LONGEST_REST_NANOS = 250 * MILLI;

  /** A shorter failure is a race with a change whose event is still on its way. */
  private static final long LASTING_FAILURE_NANOS = 500 * MILLI;

  private static final int WAITING_PACKETS = 1024;

  private final Diagnostics diagnostics;
  private final ForwardingPlane plane;
  private final Poller poller = new Poller(ForwardingPlane.DESCRIPTORS);
  private final Thread thread = new Thread(this::run, "weft-kernel");
  private final AtomicReference<Orders> orders;
  private final BlockingQueue<Bytes> packets = new ArrayBlockingQueue<>(WAITING_PACKETS);
  private final boolean adopted;
  private final long startNanos = System.nanoTime();

  /** Null while running, then whether to keep the state. */
  private final AtomicReference<@Nullable Boolean> closing = new AtomicReference<>();

  // The rest belongs to the thread.
  private Orders followed;
  private long sampleAt;
  private long arrivalsAt;
  private long restUntil;
  private long retryAt = Long.MAX_VALUE;
  private long failingSince = -1;

  private KernelThread(
      KernelSettings settings, RouteSelection selection, Store store, Listener listener) {
    diagnostics = new Diagnostics(listener::notice, System::nanoTime);
    try {
      plane = new ForwardingPlane(settings, selection, store, listener, diagnostics);
    } catch (RuntimeException failure) {
      poller.close();
      throw failure;
    }
    adopted = plane.holdsRoutes();
    followed = new Orders(settings, null, null, null, false, selection, null);
    orders = new AtomicReference<>(followed);
  }

  static Kernel start(
      KernelSettings settings, RouteSelection selection, Store store, Listener listener) {
    KernelThread kernel = new KernelThread(settings, selection, store, listener);
    kernel.thread.setDaemon(true);
    kernel.thread.start();
    return kernel;
  }

  @Override
  public boolean adopted() {
    return adopted;
  }

  @Override
  public void apply(ForwardingState state) {
    order(old -> old.withState(state));
  }

  @Override
  public void meshInterfaces(Map<String, Address> addresses) {
    order(old -> old.withMesh(Map.copyOf(addresses)));
  }

  @Override
  public void routerId(Address address) {
    order(old -> old.withRouterId(address));
  }

  @Override
  public void assign(Set<Address> addresses) {
    order(old -> old.withOwn(Set.copyOf(addresses)));
  }

  @Override
  public void forwardIpv6() {
    order(Orders::withIpv6);
  }

  @Override
  public void reconfigure(KernelSettings settings) {
    order(old -> old.withSettings(settings));
  }

  @Override
  public void select(RouteSelection selection) {
    order(old -> old.withSelection(selection));
  }

  @Override
  public void inject(Bytes ipPacket) {
    if (packets.offer(ipPacket)) {
      poller.wake();
    } else {
      diagnostics.count(Counter.DROPPED, 1);
    }
  }

  @Override
  public Map<String, Long> counters() {
    return diagnostics.counters();
  }

  @Override
  public void close(boolean keepState) {
    closing.compareAndSet(null, keepState);
    poller.wake();
    try {
      thread.join();
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void order(UnaryOperator<Orders> change) {
    orders.updateAndGet(change);
    poller.wake();
  }

  private void run() {
    Boolean keepState = closing.get();
    while (keepState == null) {
      guarded(this::turn);
      keepState = closing.get();
    }
    if (keepState) {
      guarded(this::follow);
    }
    plane.close(keepState);
    poller.close();
  }

  private void turn() {
    long due = Math.min(Math.min(sampleAt, retryAt), plane.disturbed() ? restUntil : sampleAt);
    due = plane.sending() ? Math.min(due, arrivalsAt) : due;
    plane.await(poller, (int) ((Math.max(0, due - now()) + MILLI - 1) / MILLI));
    follow();
    if (plane.sending() && now() >= arrivalsAt) {
      arrivalsAt = now() + ARRIVALS_NANOS;
      plane.reportArrivals();
    }
    if (now() >= sampleAt) {
      sampleAt = Math.max(sampleAt + SAMPLE_NANOS, now() + SAMPLE_NANOS / 2);
      if (plane.sample(followed.meshNames())) {
        // Waking up is most of what an idle node costs.
        sampleAt += SAMPLE_NANOS;
      }
    }
  }

  /** Packets are taken before the orders, so each meets the routes that were ordered before it. */
  @SuppressWarnings("ReferenceEquality")
  private void follow() {
    List<Bytes> waiting = new ArrayList<>();
    packets.drainTo(waiting);
    Orders latest = Objects.requireNonNull(orders.get());
    long start = now();
    boolean retry = start >= retryAt;
    if (latest != followed || retry || (plane.disturbed() && start >= restUntil)) {
      if (retry) {
        retryAt = Long.MAX_VALUE;
        plane.distrust();
      }
      followed = latest;
      Optional<String> failure = plane.follow(latest);
      // Repairs take at most a quarter of the time, even if another program undoes them at once.
      long rest = Math.max(LEAST_REST_NANOS, Math.min(LONGEST_REST_NANOS, 3 * (now() - start)));
      restUntil = now() + rest;
      if (failure.isPresent()) {
        failed(failure.get());
      } else {
        failingSince = -1;
        retryAt = Long.MAX_VALUE;
      }
    }
    waiting.forEach(plane::inject);
  }

  private void guarded(Runnable work) {
    try {
      work.run();
    } catch (RuntimeException failure) {
      plane.distrust();
      restUntil = now() + FIRST_RETRY_NANOS;
      if (failure instanceof ErrnoException) {
        failed(String.valueOf(failure.getMessage()));
      } else {
        diagnostics.warn("kernel-fault", "a fault in Weft's kernel thread: " + failure);
      }
    }
  }

  /** The wait before the next try doubles, since it is as long as the failure has lasted. */
  private void failed(String cause) {
    failingSince = failingSince < 0 ? now() : failingSince;
    long lasted = now() - failingSince;
    retryAt =
        Math.min(retryAt, now() + Math.max(FIRST_RETRY_NANOS, Math.min(LAST_RETRY_NANOS, lasted)));
    if (lasted >= LASTING_FAILURE_NANOS) {
      diagnostics.warn("kernel-refused", cause + "; Weft keeps trying");
    }
  }

  private long now() {
    return System.nanoTime() - startNanos;
  }
}
