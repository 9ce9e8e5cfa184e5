package weft.lab.mesh;

import java.time.Duration;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import weft.app.control.ControlClient;
import weft.core.report.Refusal;
import weft.core.report.Request;
import weft.lab.air.AirtimeMeter;
import weft.lab.topology.Daemon;
import weft.lab.topology.Port;

/** Tells each Weft node how busy its radios are, as an outside sensor would. */
final class AirtimeReporter implements AutoCloseable {
  private static final long INTERVAL_MILLIS = 100;
  private static final ThreadFactory THREADS =
      work -> {
        Thread thread = new Thread(work, "airtime");
        thread.setDaemon(true);
        return thread;
      };

  private final Lab lab;
  private final AirtimeMeter meter;
  private final ScheduledExecutorService clock = Executors.newScheduledThreadPool(1, THREADS);
  private final ExecutorService senders = Executors.newCachedThreadPool(THREADS);

  /** A daemon that hangs holds up only its own reports. */
  private final Set<Port> underWay = ConcurrentHashMap.newKeySet();

  @SuppressWarnings("FutureReturnValueIgnored") // It runs until the executor is shut down.
  AirtimeReporter(Lab lab) {
    this.lab = lab;
    this.meter = lab.air().meter();
    clock.scheduleWithFixedDelay(
        () -> meter.read().forEach(this::report), 0, INTERVAL_MILLIS, TimeUnit.MILLISECONDS);
  }

  private void report(Port port, double busy) {
    LabNode node = lab.node(port.node());
    if (node.plan().daemon() == Daemon.WEFT && node.running() && underWay.add(port)) {
      Request request =
          Request.of("spectrum report")
              .with("interface", port.name())
              .with("busy", String.format(Locale.ROOT, "%.3f", busy));
      senders.execute(
          () -> {
            tell(node, request);
            underWay.remove(port);
          });
    }
  }

  private static void tell(LabNode node, Request request) {
    try {
      new ControlClient(node.socket(), Duration.ofSeconds(2)).call(request);
    } catch (Refusal notListening) {
      // The daemon is starting or stopping, or the radio is down. The next reading follows soon.
    }
  }

  @Override
  public void close() {
    clock.shutdownNow();
    senders.shutdownNow();
  }
}
