package weft.lab.mesh;

import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Collectors;
import weft.app.control.ControlClient;
import weft.core.net.Address;
import weft.core.net.Rate;
import weft.core.report.Refusal;
import weft.core.report.Request;
import weft.lab.air.AirtimeMeter;
import weft.lab.topology.Daemon;
import weft.lab.topology.Port;

/** Tells each Weft node how busy its radios are and at what rates they send, as a driver would. */
final class ReadingsReporter implements AutoCloseable {
  private static final long INTERVAL_MILLIS = 100;

  /** Radios on 802.11 are read once a second, as the nl80211 plugin reads real ones. */
  private static final int ROUNDS_PER_POLL = 10;

  private static final ThreadFactory THREADS =
      work -> {
        Thread thread = new Thread(work, "airtime");
        thread.setDaemon(true);
        return thread;
      };

  private final Lab lab;
  private final LabOptions options;
  private final AirtimeMeter meter;
  private final ScheduledExecutorService clock = Executors.newScheduledThreadPool(1, THREADS);
  private final ExecutorService senders = Executors.newCachedThreadPool(THREADS);

  /** A daemon that hangs holds up only its own reports. */
  private final Set<Port> underWay = ConcurrentHashMap.newKeySet();

  private long rounds;

  @SuppressWarnings("FutureReturnValueIgnored") // It runs until the executor is shut down.
  ReadingsReporter(Lab lab, LabOptions options) {
    this.lab = lab;
    this.options = options;
    this.meter = lab.air().meter();
    clock.scheduleWithFixedDelay(this::read, 0, INTERVAL_MILLIS, TimeUnit.MILLISECONDS);
  }

  private void read() {
    Map<Port, Map<String, String>> readings = new HashMap<>();
    Function<Port, Map<String, String>> of =
        port -> readings.computeIfAbsent(port, absent -> new HashMap<>());
    boolean poll = rounds++ % ROUNDS_PER_POLL == 0;
    if (options.reportsAirtime()) {
      Map<Port, Double> busy = new HashMap<>(meter.read());
      busy.putAll(poll ? lab.wifi().busy() : Map.of());
      busy.forEach(
          (port, share) -> of.apply(port).put("busy", String.format(Locale.ROOT, "%.3f", share)));
    }
    if (options.reportsStations() && poll) {
      lab.wifi().stations().forEach((port, rates) -> of.apply(port).put("stations", text(rates)));
    }
    readings.forEach(this::report);
  }

  private static String text(Map<Address, Rate> rates) {
    return rates.entrySet().stream()
        .map(station -> station.getKey() + "=" + station.getValue().bitsPerSecond() + "bit/s")
        .collect(Collectors.joining(","));
  }

  private void report(Port port, Map<String, String> readings) {
    LabNode node = lab.node(port.node());
    if (node.plan().daemon() == Daemon.WEFT && node.running() && underWay.add(port)) {
      Request request = new Request("spectrum report", readings).with("interface", port.name());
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
