package weft.app.daemon;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import weft.app.config.AbsentInterfaces;
import weft.app.config.Configuration;
import weft.app.gateway.Exports;
import weft.app.gateway.WantedRoutes;
import weft.app.log.Journal;
import weft.app.loop.Loop;
import weft.app.metrics.Figures;
import weft.app.sensor.Sensors;
import weft.app.state.StateDirectory;
import weft.app.udp.UdpSockets;
import weft.core.config.RouterSettings;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.TrafficSample;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.core.net.NetInterface;
import weft.core.net.Scope;
import weft.core.report.Notice;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.core.router.Router;
import weft.core.spectrum.RadioReport;
import weft.core.spectrum.Reading;
import weft.linux.HostRoute;
import weft.linux.Kernel;

/**
 * The router, wired to the sockets, the kernel and the sources. It is used on the loop only, but
 * for {@link #figures}.
 */
final class Protocol {
  private static final int CAPTURE_BACKLOG = 1024;

  private final Loop loop;
  private final Journal journal;
  private final StateDirectory state;
  private final Kernel kernel;
  private final UdpSockets sockets;
  private final Exports exports;
  private final Sensors sensors;
  private final RouterHost host;
  private final Router router;
  private RouterSettings settings;
  private List<NetInterface> interfaces = List.of();
  private Set<String> absent = Set.of();
  private Address source = Address.ANY;

  /** Takes over the namespace's routing, or throws a refusal having changed nothing. */
  Protocol(Loop loop, Journal journal, Configuration configuration, StateDirectory state) {
    this.loop = loop;
    this.journal = journal;
    this.state = state;
    settings = configuration.router();
    kernel =
        Kernel.open(
            configuration.kernel(),
            wantedRoutes(configuration),
            state.kernelStore(),
            new KernelEvents());
    boolean adopted = kernel.adopted();
    sockets = new UdpSockets(loop, journal, this::receive);
    exports = new Exports(loop, journal, adopted ? state.uplinks() : Map.of(), this::export);
    state.saveUplinks(Map.of());
    sensors = new Sensors(loop, journal, this::radioReport);
    host = new RouterHost(loop, journal, sockets, kernel, state, exports);
    host.configure(settings.interfaces());
    router = new Router(settings, state.router(), host, RouterHost.freshRandom(), adopted);
    configureExports(configuration);
  }

  Sensors sensors() {
    return sensors;
  }

  /** Handles every event that has been posted so far. */
  void settle() {
    AtomicBoolean reached = new AtomicBoolean();
    loop.post(() -> reached.set(true));
    while (!reached.get()) {
      turn();
    }
  }

  /** Waits for one round of events or the router's next deadline, and handles them. */
  void turn() {
    long deadline = router.nextDeadlineNanos();
    long now = loop.nowNanos();
    // What has arrived is read before a timer fires: after a pause of this process, a neighbour
    // whose packets lie in the socket must not be taken for silent.
    loop.turn(deadline <= now ? 0 : Math.min(deadline - now, Duration.ofMinutes(1).toNanos()));
    if (deadline <= now) {
      loop.guarded(router::advance);
    }
    loop.guarded(sockets::flush);
  }

  void reconfigure(Configuration configuration) {
    settings = configuration.router();
    kernel.reconfigure(configuration.kernel());
    kernel.select(wantedRoutes(configuration));
    host.configure(settings.interfaces());
    configureExports(configuration);
    router.reconfigure(settings);
    surroundingsChanged();
  }

  Report command(Request request) {
    Report report = router.command(request);
    if (request.command().equals("show status")) {
      exports.describe(report);
      sensors.describe(report);
    }
    return report;
  }

  /** Called from any other thread, which does all but read the gauges. */
  Figures figures() {
    Map<String, Long> counters = new TreeMap<>(router.counters());
    for (Map<String, Long> more : List.of(kernel.counters(), journal.counters())) {
      more.forEach((name, total) -> counters.merge(name, total, Long::sum));
    }
    return new Figures(counters, loop.call(router::gauges));
  }

  /**
   * Tells the neighbours that this node leaves, once they route around it. Its routes stay until
   * {@link #close}.
   */
  void sayGoodbye() {
    AtomicBoolean drained = new AtomicBoolean();
    router.drain(() -> drained.set(true));
    while (!drained.get()) {
      turn();
    }
    host.freezeKernel();
    loop.guarded(router::stop);
    loop.guarded(sockets::flush);
  }

  /** Asks the neighbours to wait for the next run. */
  void suspend(Duration hold) {
    host.freezeKernel();
    state.saveUplinks(exports.states());
    loop.guarded(() -> router.suspend(hold));
    loop.guarded(sockets::flush);
  }

  void close(boolean keepKernelState) {
    kernel.close(keepKernelState);
  }

  private static WantedRoutes wantedRoutes(Configuration configuration) {
    return new WantedRoutes(configuration.redistribute(), configuration.gateway());
  }

  private void configureExports(Configuration configuration) {
    if (settings.announce().stream().anyMatch(Scope::v6)) {
      kernel.forwardIpv6();
    }
    exports.configure(settings.announce(), configuration.redistribute(), configuration.gateway());
  }

  private void export(Set<Scope> extra, Set<Scope> withheld) {
    if (extra.stream().anyMatch(Scope::v6)) {
      kernel.forwardIpv6();
    }
    router.announceAlso(extra, withheld);
    tellSource();
    host.forwardAgain();
  }

  private void receive(Datagram datagram, long arrivalNanos) {
    loop.guarded(() -> router.receive(datagram, arrivalNanos));
    sockets.flush();
  }

  private void radioReport(RadioReport report) {
    router.radioReport(report);
    if (report.reading() instanceof Reading.Tuned) {
      sensors.tuned(router.tunings());
    }
  }

  private void tellSource() {
    Address address = router.sourceAddress().or(router::routerId).orElse(source);
    if (!address.equals(source)) {
      source = address;
      kernel.routerId(address);
    }
  }

  private void surroundingsChanged() {
    sensors.tuned(router.tunings());
    tellSource();
    Map<String, String> warnings =
        AbsentInterfaces.warnings(
            settings.interfaces(), interfaces.stream().map(NetInterface::name).toList());
    warnings.forEach(
        (name, text) -> {
          if (!absent.contains(name)) {
            journal.warn("interface-absent", text);
          }
        });
    absent = warnings.keySet();
  }

  /** Carries what the kernel's thread hears over to the loop. */
  private final class KernelEvents implements Kernel.Listener {
    private final Semaphore captureRoom = new Semaphore(CAPTURE_BACKLOG);

    @Override
    public void interfacesChanged(List<NetInterface> all) {
      loop.post(
          () -> {
            interfaces = all;
            exports.interfacesChanged(all);
            router.interfacesChanged(all);
            surroundingsChanged();
          });
    }

    @Override
    public void traffic(TrafficSample sample) {
      loop.post(
          () -> {
            router.traffic(sample);
            // A channel can also be forgotten, when its reading goes stale.
            sensors.tuned(router.tunings());
          });
    }

    @Override
    public void dataArrived(Set<NextHop> senders) {
      loop.post(() -> router.dataArrived(senders));
    }

    @Override
    public void captured(Bytes ipPacket) {
      if (!captureRoom.tryAcquire()) {
        journal.count("captured.dropped");
        return;
      }
      loop.post(
          () -> {
            captureRoom.release();
            router.captured(ipPacket);
          });
    }

    @Override
    public void hostRoutesChanged(List<HostRoute> all) {
      loop.post(() -> exports.routesChanged(all));
    }

    @Override
    public void notice(Notice notice) {
      if (notice.level() == Notice.Level.WARNING) {
        journal.warn(notice.kind(), notice.text());
      } else {
        journal.publish(notice);
      }
    }
  }
}
