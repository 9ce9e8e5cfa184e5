package weft.core.router;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import weft.core.config.RouterSettings;
import weft.core.flood.Announcer;
import weft.core.flood.Flooding;
import weft.core.flood.Outlets;
import weft.core.flood.RelaySet;
import weft.core.flood.Synchronizer;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.TrafficSample;
import weft.core.host.Host;
import weft.core.host.SavedState;
import weft.core.link.Link;
import weft.core.link.MeshInterface;
import weft.core.link.Neighborhood;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.core.net.DrawnId;
import weft.core.net.NetInterface;
import weft.core.net.Scope;
import weft.core.node.Memory;
import weft.core.node.Node;
import weft.core.node.NodeState;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.core.spectrum.RadioReport;
import weft.core.spectrum.SourcePlugin;
import weft.core.time.Nanos;
import weft.core.time.Throttle;
import weft.core.topology.Database;
import weft.core.topology.NodeRecord;
import weft.core.wire.Advert;
import weft.core.wire.Hello;

/**
 * One node's whole protocol as a state machine: events go in, and datagrams, a forwarding state and
 * a deadline come out through its {@link Host}. One thread makes all calls. After each it should
 * arrange for {@link #advance} at {@link #nextDeadlineNanos}, which may be due already.
 */
public final class Router {
  private final NodeState state;
  private final Memory memory;
  private final Node node;
  private final Neighborhood neighborhood;
  private final RelaySet relays;
  private final Outlets outlets;
  private final Database database;
  private final OwnAdvert own;
  private final Announcer announcer;
  private final Routing routing;
  private final Census census;
  private final WarmUp warmUp;
  private final Synchronizer synchronizer;
  private final Reception reception;
  private final Devices devices;
  private final OwnAddresses addresses;
  private final Commands commands;
  private Address contested = Address.ANY;
  private long sleepsUntil = Nanos.NEVER;
  private boolean stopped;

  /** {@code adopted} tells that the forwarding plane still holds an earlier run's routes. */
  public Router(
      RouterSettings settings,
      SavedState saved,
      Host host,
      RandomGenerator random,
      boolean adopted) {
    Wiring wiring = new Wiring();
    state = new NodeState(settings);
    memory = new Memory(saved, host::save, random);
    node = new Node(state, memory, host, random);
    neighborhood = new Neighborhood(node, host::send, wiring);
    relays = new RelaySet(node, neighborhood);
    outlets = new Outlets(node, neighborhood);
    database = new Database(node, host, wiring);
    own = new OwnAdvert(node, neighborhood);
    announcer =
        new Announcer(node, memory, neighborhood, outlets, database, own::build, this::movesRoutes);
    routing = new Routing(node, host, memory, neighborhood, database, own, announcer);
    census = new Census(node, neighborhood, database, announcer, wiring::layoutChanged);
    warmUp =
        new WarmUp(
            node, state, memory, neighborhood, database, announcer, adopted, wiring::changed);
    Flooding flooding = new Flooding(node, outlets, database, announcer);
    synchronizer = new Synchronizer(node, neighborhood, database, flooding, warmUp::synchronised);
    Throttle redraw = new Throttle(node.scheduler(), 3, () -> 10 * Nanos.SECOND, this::redrawId);
    reception =
        new Reception(
            node,
            memory,
            neighborhood,
            flooding,
            synchronizer,
            census,
            routing,
            () -> {
              contested = node.id();
              redraw.request();
            });
    addresses =
        new OwnAddresses(
            node, state, host, memory, database, routing::reaches, this::prefixesChanged);
    devices = new Devices(node, host, memory, neighborhood);
    commands = new Commands(node, neighborhood, database, routing);
    census.takeUpSettings();
  }

  /** All of the host's interfaces, whenever any of them changes. */
  public void interfacesChanged(List<NetInterface> all) {
    if (!stopped) {
      devices.set(all);
      takeUpDevices();
    }
  }

  /** {@code arrivalNanos} is the kernel's receive time, on the host's clock. */
  public void receive(Datagram datagram, long arrivalNanos) {
    if (!stopped && node.identified()) {
      reception.receive(datagram, arrivalNanos);
    }
  }

  public void radioReport(RadioReport report) {
    if (!stopped) {
      neighborhood.report(report);
    }
  }

  /** The forwarding plane's counts, two to four times a second. */
  public void traffic(TrafficSample sample) {
    if (!stopped) {
      Map<NextHop, Long> counts = Objects.requireNonNullElse(sample.nextHops(), Map.of());
      neighborhood.sample(sample, link -> bytesSent(link, counts));
      routing.advisePatience();
      routing.mode().ifPresent(mode -> mode.traffic(sample));
    }
  }

  private long bytesSent(Link link, Map<NextHop, Long> counts) {
    Address linkLocal = database.advert(link.neighbor()).radio(link.neighborRadio()).linkLocal();
    return counts.getOrDefault(link.hop(), 0L)
        + (linkLocal == null || link.address().v6()
            ? 0
            : counts.getOrDefault(new NextHop(link.local().name(), linkLocal), 0L));
  }

  /**
   * These neighbours have just sent data to this host, which proves them alive. It spares probes
   * only if it is told more often than {@code healing.probe-interval}.
   */
  public void dataArrived(Set<NextHop> senders) {
    for (NextHop sender : senders) {
      Link link = neighborhood.link(sender.interfaceName(), sender.gateway());
      if (link != null && !stopped) {
        link.dataArrived();
      }
    }
  }

  /** An IP packet that met a capturing route. */
  public void captured(Bytes ipPacket) {
    routing.mode().ifPresent(mode -> mode.captured(ipPacket));
  }

  /** Announces {@code extra} beside the configured prefixes, and holds back {@code withheld}. */
  public void announceAlso(Set<Scope> extra, Set<Scope> withheld) {
    if (own.setDynamic(extra, withheld)) {
      prefixesChanged();
    }
  }

  private void prefixesChanged() {
    announcer.changed();
    routing.neighborhoodChanged();
  }

  public long nextDeadlineNanos() {
    return stopped ? Nanos.NEVER : node.scheduler().nextDeadline();
  }

  /** Does all that is due. */
  public void advance() {
    if (!stopped) {
      // A timer that an event has just set is never late, and tells nothing.
      if (sleepsUntil == nextDeadlineNanos() && sleepsUntil <= node.now()) {
        state.timerFired(sleepsUntil, node.now());
      }
      node.scheduler().fireDue();
      sleepsUntil = nextDeadlineNanos();
    }
  }

  /** Takes up any change of the settings. Links keep their measurements. */
  public void reconfigure(RouterSettings settings) {
    RouterSettings before = node.settings();
    if (settings.onDemand() && !before.onDemand()) {
      announcer.sayGoodbye();
      database.clear();
    }
    state.setSettings(settings);
    routing.reconfigure(before);
    takeUpDevices();
    neighborhood.restart();
    census.takeUpSettings();
  }

  /** Carries out a command, or throws a {@link weft.core.report.Refusal}. */
  public Report command(Request request) {
    return commands.run(request);
  }

  /** The router ID, once an interface has given it one. */
  public Optional<Address> routerId() {
    return node.identified() ? Optional.of(node.id()) : Optional.empty();
  }

  /** An IPv4 address of this host that the mesh routes to: its ID, unless that is a drawn one. */
  public Optional<Address> sourceAddress() {
    return DrawnId.is(node.id())
        ? own.aliases().stream().findFirst().or(() -> devices.addressIn(own.prefixes()))
        : routerId();
  }

  /** The mesh interfaces, for spectrum sources. */
  public List<SourcePlugin.Tuning> tunings() {
    return neighborhood.interfaces().stream()
        .map(
            local ->
                new SourcePlugin.Tuning(
                    local.name(), local.device().index(), local.type(), local.channel()))
        .toList();
  }

  /** A copy of the running totals. Any thread may ask for it. */
  public Map<String, Long> counters() {
    return node.counters().snapshot();
  }

  /** Present sizes, by name. */
  public Map<String, Long> gauges() {
    Map<String, Long> gauges = new TreeMap<>();
    gauges.put(
        "interfaces", neighborhood.interfaces().stream().filter(MeshInterface::active).count());
    gauges.put("links", neighborhood.links().stream().filter(Link::up).count());
    gauges.put(
        "neighbors",
        neighborhood.links().stream().filter(Link::up).map(Link::neighbor).distinct().count());
    gauges.put("nodes", (long) routing.views().mesh().graph().size());
    gauges.put("prefixes", (long) database.prefixCount());
    gauges.put("routes", routing.routeCount());
    return gauges;
  }

  /**
   * Prepares a {@link #stop}: the node takes its links out of the topology, and goes on forwarding.
   * {@code done} runs once its neighbours route around it, which takes 5 s at most.
   */
  public void drain(Runnable done) {
    if (stopped || !routing.updates().enabled() || database.advert(node.id()).links().isEmpty()) {
      done.run();
    } else {
      routing.updates().drain(done);
      own.leave();
      announcer.changed();
    }
  }

  /** Says goodbye, so that the mesh routes around this node at once. The last call. */
  public void stop() {
    leave(Optional.empty());
  }

  /** Asks the neighbours to keep using this node while it restarts. The last call. */
  public void suspend(Duration hold) {
    leave(Optional.of(hold));
  }

  private void leave(Optional<Duration> hold) {
    if (!stopped && node.identified()) {
      routing.stopMode(hold.isPresent());
      if (hold.isPresent()) {
        warmUp.remember();
      } else {
        announcer.sayGoodbye();
      }
      neighborhood.leave(hold);
    }
    stopped = true;
    node.scheduler().clear();
  }

  private void redrawId() {
    if (node.id().equals(contested)) {
      node.notices()
          .warn(
              "router-id-taken",
              "another node has the ID " + contested + ", so this one draws another");
      memory.drawId();
      takeUpDevices();
    }
  }

  private boolean movesRoutes(Advert told, Advert wanted) {
    return routing.movesRoutes(told, wanted);
  }

  private void takeUpDevices() {
    devices.apply();
    Address id = devices.routerId();
    if (!id.equals(node.id())) {
      routing.stopMode(false);
      if (node.identified()) {
        announcer.sayGoodbye();
      }
      state.setId(id);
      database.forget(id);
      node.notices().info("router-id", "the router ID is " + id);
      neighborhood.restart();
    }
    addresses.takeUpSettings();
    routing.startMode();
  }

  /** Tells each part of the changes in the others. */
  private final class Wiring implements Neighborhood.Listener, Database.Listener {
    @Override
    public void changed() {
      announcer.changed();
      routing.topologyShrank();
      linksChanged();
    }

    @Override
    public void lostSpareLink() {
      routing.topologyShrank();
      gainedLink();
    }

    @Override
    public void gainedLink() {
      announcer.changed();
      linksChanged();
    }

    void layoutChanged() {
      announcer.layoutChanged();
      routing.topologyChanged();
    }

    private void linksChanged() {
      warmUp.linksChanged();
      routing.neighborhoodChanged();
      census.request();
    }

    @Override
    public void changed(NodeRecord record, Advert before) {
      boolean breaks = database.breaksRoutes(record.id(), before);
      if (breaks) {
        synchronizer.routesBroke();
      }
      routing.recordChanged(record, before, breaks);
      census.inspect(record, before);
      addresses.inspect(record);
    }

    @Override
    public void drifted() {
      announcer.changed();
    }

    @Override
    public void twoHopChanged() {
      relays.outdate();
      outlets.outdate();
    }

    @Override
    public Map<Address, Hello.Role> roles() {
      return relays.roles();
    }

    @Override
    public int digest() {
      return database.digest();
    }

    @Override
    public void digestChanged(Address id) {
      synchronizer.digestChanged(id);
    }
  }
}
