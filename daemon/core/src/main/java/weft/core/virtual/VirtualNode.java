package weft.core.virtual;

import com.typesafe.config.ConfigFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import weft.core.config.RouterSettings;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.NextHop;
import weft.core.host.Host;
import weft.core.host.SavedState;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.core.net.NetInterface;
import weft.core.net.Scope;
import weft.core.report.Notice;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.core.router.Router;
import weft.core.settings.Settings;
import weft.core.spectrum.RadioReport;
import weft.core.spectrum.Reading;
import weft.core.time.Nanos;
import weft.core.time.Timer;

/**
 * One host of a virtual mesh: its interfaces, its kernel, its disk, and the router while it runs.
 */
public final class VirtualNode {
  private static final long SAMPLE_PERIOD = 250 * Nanos.MILLISECOND;

  /** Samples go on for this long after the last packet; an idle mesh then costs no events. */
  private static final long SAMPLE_TAIL = 30 * Nanos.SECOND;

  /** As often as the daemon asks its kernel who has sent data. */
  private static final long ARRIVALS_PERIOD = 20 * Nanos.MILLISECOND;

  private final VirtualMesh mesh;
  private final String name;
  private final Address address;
  private final Map<String, VirtualInterface> interfaces = new LinkedHashMap<>();
  private final Map<String, String> files = new HashMap<>();
  private final List<Notice> notices = new ArrayList<>();
  private final VirtualKernel kernel = new VirtualKernel();
  private final Timer deadline;
  private final Timer sampler;
  private final Timer arrivals;
  private Set<NextHop> senders = new LinkedHashSet<>();
  private String configuration;
  private List<Scope> announced = List.of();
  private Set<Address> assigned = Set.of();
  private SavedState saved = SavedState.NONE;
  private int saves;
  private int lastIndex = 1;
  private long trafficAt = Nanos.LONG_AGO;
  private @Nullable Router router;
  private @Nullable List<Consumer<Router>> backlog;

  VirtualNode(VirtualMesh mesh, String name, Address address, String configuration) {
    this.mesh = mesh;
    this.name = name;
    this.address = address;
    this.configuration = configuration;
    this.deadline = mesh.scheduler().timer(() -> tell(Router::advance));
    this.sampler = mesh.scheduler().timer(this::sample);
    this.arrivals = mesh.scheduler().timer(this::tellArrivals);
  }

  public String name() {
    return name;
  }

  /** The address that each of its interfaces has unless given another. */
  public Address address() {
    return address;
  }

  /** The interface of this name; a new one has these settings, such as "channel = 6". */
  public VirtualInterface radio(String interfaceName, String settings) {
    VirtualInterface found = interfaces.get(interfaceName);
    if (found == null) {
      found = new VirtualInterface(this, interfaceName, ++lastIndex, settings);
      interfaces.put(interfaceName, found);
      reconfigure(configuration);
      interfacesChanged();
    }
    return found;
  }

  /** An interface that it has. */
  public VirtualInterface radio(String interfaceName) {
    return Objects.requireNonNull(interfaces.get(interfaceName), interfaceName);
  }

  /** Provides a key file. */
  public VirtualNode file(String path, String text) {
    files.put(path, text);
    return this;
  }

  public boolean running() {
    return router != null;
  }

  public void start() {
    boolean adopted = !kernel.state().routes(ForwardingState.BASE).isEmpty();
    router = new Router(settings(), saved, new Surroundings(), mesh.random().split(), adopted);
    interfacesChanged();
    sampler.after(0);
  }

  /** A plain stop: goodbye, and the routes go. */
  public void stop() {
    tell(Router::stop);
    powerOff();
  }

  /** A stop as the daemon makes it: the node goes on forwarding until no neighbour needs it. */
  public void drainAndStop() {
    tell(
        running ->
            running.drain(
                () ->
                    mesh.later(
                        0,
                        () -> {
                          if (running.equals(router)) {
                            stop();
                          }
                        })));
  }

  /** A stop for a restart: the neighbours hold the links, and the routes stay. */
  public void suspend(Duration hold) {
    tell(running -> running.suspend(hold));
    kill();
  }

  /** The process dies; the kernel goes on forwarding. */
  public void kill() {
    router = null;
    backlog = null;
    deadline.cancel();
  }

  /** The process gets no processor time: events wait for it, and the kernel goes on forwarding. */
  public void pause() {
    if (router != null && backlog == null) {
      backlog = new ArrayList<>();
    }
  }

  /** Ends a {@link #pause}. */
  public void resume() {
    List<Consumer<Router>> waiting = backlog;
    backlog = null;
    if (waiting != null) {
      waiting.forEach(this::tell);
    }
  }

  /** The whole host dies. */
  public void powerOff() {
    kill();
    assigned = Set.of();
    setForwarding(ForwardingState.EMPTY);
  }

  /** Loses the state directory. */
  public void forget() {
    saved = SavedState.NONE;
  }

  /** Gives it a copy of another node's state directory, as cloning a disk does. */
  public void copyStateOf(VirtualNode original) {
    saved = original.saved;
  }

  /** The addresses that its router has given it. */
  public Set<Address> assigned() {
    return assigned;
  }

  /** Replaces the state directory. */
  public void remember(SavedState state) {
    saved = state;
  }

  /** Replaces the configuration, as a reload does. */
  public void reconfigure(String changed) {
    configuration = changed;
    tell(running -> running.reconfigure(settings()));
  }

  public Report command(Request request) {
    Router running = Objects.requireNonNull(router, "not running");
    try {
      return running.command(request);
    } finally {
      tell(unused -> {});
    }
  }

  /** A reading from a sensor, valid for a day. */
  public void report(String interfaceName, Reading reading) {
    tell(
        running ->
            running.radioReport(
                new RadioReport(interfaceName, "virtual", Duration.ofDays(1), reading)));
  }

  /** Makes any call to the router, if it runs, and then minds its deadline. */
  public void tell(Consumer<Router> event) {
    Router running = router;
    if (backlog != null) {
      backlog.add(event);
    } else if (running != null) {
      event.accept(running);
      deadline.by(running.nextDeadlineNanos());
    }
  }

  public ForwardingState forwarding() {
    return kernel.state();
  }

  /**
   * What its kernel does with a packet from an interface, or from {@code PacketEdit.LOCAL}. A
   * {@code real} one counts as traffic.
   */
  public Verdict forward(DataPacket packet, String ingress, boolean real) {
    if (real) {
      trafficAt = mesh.now();
      sampler.within(SAMPLE_PERIOD);
    }
    return kernel.forward(packet, ingress, ownMatch(packet.destination()), real, mesh.now());
  }

  /** A counter of the present run. */
  public long counter(String counterName) {
    return router == null ? 0 : router.counters().getOrDefault(counterName, 0L);
  }

  /** All that it has logged. */
  public List<Notice> notices() {
    return notices;
  }

  /** How often it has written its state. */
  public int saves() {
    return saves;
  }

  @Override
  public String toString() {
    return name;
  }

  VirtualMesh mesh() {
    return mesh;
  }

  /** The length of the longest of its own addresses and prefixes that holds an address, or -1. */
  private int ownMatch(Address destination) {
    int longest = -1;
    for (Scope scope : announced) {
      if (scope.destination().contains(destination)) {
        longest = Math.max(longest, scope.destination().length());
      }
    }
    for (VirtualInterface local : interfaces.values()) {
      if (local.has(destination)) {
        return Integer.MAX_VALUE;
      }
    }
    return assigned.contains(destination) ? Integer.MAX_VALUE : longest;
  }

  void interfacesChanged() {
    tell(
        running ->
            running.interfacesChanged(
                interfaces.values().stream()
                    .filter(VirtualInterface::present)
                    .map(VirtualInterface::device)
                    .toList()));
  }

  void dataArrived(NextHop sender) {
    senders.add(sender);
    arrivals.within(ARRIVALS_PERIOD - mesh.now() % ARRIVALS_PERIOD);
  }

  private void tellArrivals() {
    Set<NextHop> heard = senders;
    senders = new LinkedHashSet<>();
    tell(running -> running.dataArrived(heard));
  }

  private void sample() {
    tell(running -> running.traffic(kernel.sample(interfaces.values(), mesh.now())));
    if (mesh.now() - trafficAt < SAMPLE_TAIL) {
      sampler.after(SAMPLE_PERIOD);
    }
  }

  private void setForwarding(ForwardingState state) {
    kernel.setState(state);
    mesh.forwardingChanged(this);
  }

  private RouterSettings settings() {
    StringBuilder text = new StringBuilder();
    interfaces
        .values()
        .forEach(
            local ->
                text.append("interfaces.\"" + local.name() + "\" {" + local.settings() + "}\n"));
    Settings root =
        Settings.over(
            mesh.catalog().defaults(), ConfigFactory.parseString(text + configuration).resolve());
    RouterSettings settings =
        RouterSettings.read(root, mesh.catalog(), path -> files.getOrDefault(path, ""));
    announced = settings.announce();
    return settings;
  }

  private final class Surroundings implements Host {

    private Set<String> listening = Set.of();

    @Override
    public long nowNanos() {
      return mesh.now();
    }

    @Override
    public void listen(List<NetInterface> meshInterfaces, Set<Integer> ports) {
      listening = meshInterfaces.stream().map(NetInterface::name).collect(Collectors.toSet());
    }

    @Override
    public void send(Datagram datagram) {
      if (listening.contains(datagram.interfaceName())) {
        radio(datagram.interfaceName()).transmit(datagram);
      }
    }

    @Override
    public void forward(ForwardingState state) {
      setForwarding(state);
    }

    @Override
    public void inject(Bytes ipPacket) {
      mesh.later(0, () -> mesh.medium().inject(VirtualNode.this, ipPacket));
    }

    @Override
    public void assign(Set<Address> addresses) {
      assigned = addresses;
    }

    @Override
    public void save(SavedState state) {
      saved = state;
      saves++;
    }

    @Override
    public void notice(Notice notice) {
      if (notice.level() != Notice.Level.DETAIL) {
        notices.add(notice);
      }
    }

    @Override
    public <T> T shared(Object key, Class<T> type, Supplier<T> maker) {
      return type.cast(mesh.shared(key, maker));
    }

    @Override
    public <T> void offload(Supplier<T> work, Consumer<T> done) {
      Router asking = router;
      mesh.later(
          Nanos.MILLISECOND,
          () ->
              tell(
                  running -> {
                    if (running.equals(asking)) {
                      done.accept(work.get());
                    }
                  }));
    }
  }
}
