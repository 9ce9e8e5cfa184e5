package weft.core.link;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import weft.core.config.InterfaceSettings;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.TrafficSample;
import weft.core.mode.Traits;
import weft.core.net.Address;
import weft.core.net.LinkType;
import weft.core.net.NetInterface;
import weft.core.net.Radio;
import weft.core.node.Node;
import weft.core.settings.Values;
import weft.core.spectrum.RadioReport;
import weft.core.spectrum.Reading;
import weft.core.spectrum.Spectrum;
import weft.core.time.Nanos;
import weft.core.time.Throttle;
import weft.core.wire.Hello;
import weft.core.wire.Layout;
import weft.core.wire.Message;
import weft.core.wire.WeftHello;

/** All mesh interfaces and their links, kept in step with the host's devices and the settings. */
public final class Neighborhood {
  /** A last word cannot be repeated later, so it is sent this many times at once. */
  static final int FAREWELL_COPIES = 3;

  /** With more neighbours than this, most copies of a flood are spare. */
  public static final int FEW_NEIGHBORS = 4;

  private static final long OUTLET_TURN = Nanos.SECOND;
  private static final double FAST_ENOUGH_BPS = 11e6;

  private final Node node;
  private final Listener listener;
  private final Spectrum spectrum;
  private final Throttle relayChoice;
  private final Map<String, MeshInterface> interfaces = new LinkedHashMap<>();
  private Set<Address> ownAddresses = Set.of();
  private List<Radio> advertisedRadios = List.of();
  private @Nullable List<Link> links;
  private @Nullable Map<Address, Hello.Role> roles;
  private Map<Address, Hello.Role> toldRoles = Map.of();
  private Set<Address> relays = Set.of();
  private @Nullable List<MeshInterface> outlets;
  private long outletsAt;
  private Layout layout = Layout.ETX_FF;

  /**
   * The rest of the router. Calls come in the middle of a change, so they should only set timers.
   */
  public interface Listener {
    /** A link went down, or an interface changed in a way that affects routes. */
    void changed();

    /** An idle link went down, and another to the same neighbour is left. */
    void thinned();

    /** A link came up, or got its first rate. */
    void grew();

    /** An advertised figure has moved. */
    void drifted();

    /** The hash of the topology database, for hellos. */
    int digest();

    /** Whether any traffic could go another way if this link were down. */
    boolean replaceable(Link link);

    /** The IPv6 address of the far end of a link, if it is known. */
    @Nullable Address linkLocal(Link link);
  }

  public Neighborhood(Node node, Listener listener) {
    this.node = node;
    this.listener = listener;
    this.spectrum = new Spectrum(node.scheduler(), this::refresh);
    this.relayChoice = new Throttle(node.scheduler(), 4, this::relayPace, this::chooseRelays);
  }

  private long relayPace() {
    return Math.max(200, Math.min(10_000, 12L * crowd() * crowd())) * Nanos.MILLISECOND;
  }

  public Collection<MeshInterface> interfaces() {
    return interfaces.values();
  }

  public @Nullable MeshInterface named(String name) {
    return interfaces.get(name);
  }

  /** Whether a mesh interface has this address. */
  public boolean isOwn(Address address) {
    return ownAddresses.contains(address);
  }

  /** All links, in any state. */
  public List<Link> links() {
    if (links == null) {
      links = interfaces.values().stream().flatMap(local -> local.links().stream()).toList();
    }
    return links;
  }

  /** The most links on any one interface. */
  public int crowd() {
    int most = 0;
    for (MeshInterface local : interfaces.values()) {
      most = Math.max(most, local.links().size());
    }
    return most;
  }

  /** The interfaces that a flood must go out on to reach every neighbour. */
  public List<MeshInterface> outlets() {
    if (outlets == null || node.now() - outletsAt > OUTLET_TURN) {
      outlets = Outlets.choose(interfaces.values(), node.random().nextInt(1 << 16));
      outletsAt = node.now();
    }
    return outlets;
  }

  /** How many times longer than at 11 Mbit/s a byte takes on the median radio link; 1 to 11. */
  public double slowness() {
    long[] rates =
        links().stream()
            .filter(link -> link.local().type() == LinkType.WIRELESS)
            .mapToLong(Link::rateBps)
            .filter(rate -> rate > 0)
            .sorted()
            .toArray();
    return rates.length == 0
        ? 1
        : Math.max(1, Math.min(11, FAST_ENOUGH_BPS / rates[rates.length / 2]));
  }

  public Layout layout() {
    return layout;
  }

  public void setLayout(Layout changed) {
    if (layout != changed) {
      layout = changed;
      refresh();
      interfaces.values().forEach(local -> local.greeter().nudge());
      listener.changed();
    }
  }

  /** Makes these the mesh interfaces; each has an address. */
  public void setInterfaces(Map<NetInterface, InterfaceSettings> wanted) {
    Map<String, MeshInterface> former = new HashMap<>(interfaces);
    Set<Integer> ids = new HashSet<>();
    former.values().forEach(local -> ids.add(local.id()));
    interfaces.clear();
    wanted.forEach(
        (device, settings) -> {
          MeshInterface local = former.get(device.name());
          if (local != null
              && local.device().index() == device.index()
              && local.address().equals(device.addresses().get(0))) {
            former.remove(device.name());
          } else {
            // The kernel's index outlasts a restart of the daemon, so neighbours' links stay valid.
            int id = (device.index() - 1) % 0xFFFF + 1;
            while (!ids.add(id)) {
              id = id % 0xFFFF + 1;
            }
            local = new MeshInterface(node, this, id, device, settings);
          }
          interfaces.put(device.name(), local);
        });
    linksAddedOrRemoved();
    ownAddresses =
        interfaces.values().stream().map(MeshInterface::address).collect(Collectors.toSet());
    for (MeshInterface gone : former.values()) {
      if (gone.active() && node.identified() && !interfaces.containsKey(gone.name())) {
        gone.greeter().sayGoodbye(0);
      }
      gone.close();
    }
    wanted.forEach(
        (device, settings) ->
            Objects.requireNonNull(named(device.name())).update(device, settings));
    refreshRadios();
    listener.changed();
  }

  /** The settings or the router ID have changed. */
  public void restart() {
    roles = null;
    links().forEach(Link::wake);
    interfaces.values().forEach(local -> local.greeter().nudge());
  }

  public void report(RadioReport report) {
    if (report.reading() instanceof Reading.StationLost lost) {
      MeshInterface local = named(report.interfaceName());
      Link link = local == null ? null : local.link(lost.neighbor());
      if (link != null) {
        link.local().remove(link);
      }
    } else {
      spectrum.accept(report);
    }
  }

  public void sample(TrafficSample sample) {
    interfaces.values().forEach(local -> local.sample(sample));
  }

  /** Takes a hello and gives the link that it came over; null if that is past the limit. */
  public @Nullable Link hello(
      MeshInterface local,
      Address source,
      int packetSequence,
      Message message,
      Hello hello,
      @Nullable WeftHello extension) {
    Link link = local.link(source);
    if (link != null && !link.neighbor().equals(message.originator())) {
      if (!link.sameRun(extension)) {
        node.notices()
            .warn(
                "address-conflict",
                link
                    + " has changed its router ID; if this repeats, two nodes share that address:"
                    + " give each its own");
      }
      local.remove(link);
      link = null;
    }
    if (link == null) {
      if (links().size() >= node.settings().limits().neighbors()) {
        node.refuse("neighbors");
        return null;
      }
      // A known neighbour at a new address may have left its old one.
      local.links().stream()
          .filter(old -> old.sameRun(extension))
          .forEach(old -> old.liveness().verify());
      link = local.add(source, message.originator());
    }
    link.heardHello(packetSequence, message, hello, extension);
    return link;
  }

  /** An interface with its present readings. */
  public Radio radio(MeshInterface local) {
    int hardware = local.id();
    String name = local.hardware();
    for (MeshInterface other : name == null ? List.<MeshInterface>of() : interfaces.values()) {
      if (Objects.equals(name, other.hardware())) {
        hardware = Math.min(hardware, other.id());
      }
    }
    int busy =
        local
            .reading(Reading.Busy.class)
            .map(sample -> (int) Math.round(100 * sample.reading().fraction()))
            .orElse(Radio.UNKNOWN);
    return new Radio(
        local.id(),
        local.type(),
        local.channel(),
        hardware,
        busy,
        local.inRegion(),
        local.silenced(),
        local.device().linkLocal());
  }

  /** The running interfaces, with damped readings. */
  public List<Radio> advertisedRadios() {
    return advertisedRadios;
  }

  /** Each symmetric neighbour, and whether it is one of this node's relays. */
  public Map<Address, Hello.Role> roles() {
    return roles != null ? roles : chooseRelays();
  }

  private Map<Address, Hello.Role> chooseRelays() {
    relayChoice.cancel();
    Map<Address, Relays.Candidate> candidates = new HashMap<>();
    links().stream()
        .filter(Link::symmetric)
        .collect(Collectors.groupingBy(Link::neighbor))
        .forEach((id, parallel) -> candidates.put(id, Relays.candidate(id, parallel)));
    Set<Address> own = new HashSet<>(ownAddresses);
    own.add(node.id());
    relays = Relays.choose(candidates.values(), own, node.settings().olsr().mprCoverage(), relays);
    Map<Address, Hello.Role> chosen = new HashMap<>();
    candidates
        .keySet()
        .forEach(
            id -> chosen.put(id, relays.contains(id) ? Hello.Role.RELAY : Hello.Role.NEIGHBOR));
    roles = chosen;
    if (!chosen.equals(toldRoles)) {
      toldRoles = chosen;
      interfaces.values().forEach(local -> local.greeter().nudge());
    }
    return chosen;
  }

  /** The topology database has changed. */
  public void showDigest() {
    interfaces.values().forEach(local -> local.greeter().showDigest());
  }

  /** Sends what is waiting, then tells every neighbour to drop its links, or to hold them. */
  public void leave(Optional<Duration> hold) {
    for (MeshInterface local : interfaces.values()) {
      local.flush();
      for (int copy = 0; local.active() && copy < FAREWELL_COPIES; copy++) {
        hold.ifPresentOrElse(local.greeter()::askToHold, () -> local.greeter().sayGoodbye(0));
      }
    }
  }

  /** Something has changed that routes depend on, maybe without any link's state changing. */
  void routesAffected() {
    listener.changed();
  }

  Spectrum spectrum() {
    return spectrum;
  }

  int digest() {
    return listener.digest();
  }

  boolean replaceable(Link link) {
    return listener.replaceable(link);
  }

  long bytesSent(Link link, Map<NextHop, Long> byNextHop) {
    Address linkLocal = listener.linkLocal(link);
    return byNextHop.getOrDefault(link.hop(), 0L)
        + (linkLocal == null
            ? 0
            : byNextHop.getOrDefault(new NextHop(link.local().name(), linkLocal), 0L));
  }

  void linksAddedOrRemoved() {
    links = null;
    outlets = null;
  }

  void twoHopChanged() {
    roles = null;
    relayChoice.request();
  }

  void stateChanged(Link link, Link.State before) {
    outlets = null;
    twoHopChanged();
    link.local().greeter().nudge();
    if (link.up()) {
      node.counters().count("links.up");
      node.notices().info("link-up", "link to " + link + " is up");
      listener.grew();
    } else if (before == Link.State.UP) {
      node.counters().count("links.down");
      node.notices()
          .info("link-down", "link to " + link + " is down: " + Values.word(link.state()));
      boolean spare =
          !link.busy()
              && links().stream()
                  .anyMatch(other -> other.up() && other.neighbor().equals(link.neighbor()));
      if (spare) {
        listener.thinned();
      } else {
        listener.changed();
      }
    }
  }

  void figuresChanged(boolean substantially) {
    relayChoice.request();
    if (substantially) {
      listener.grew();
    } else {
      listener.drifted();
    }
  }

  private void refresh() {
    interfaces.values().forEach(local -> local.update(local.device(), local.settings()));
    refreshRadios();
  }

  private void refreshRadios() {
    Map<Integer, Radio> told = new HashMap<>();
    advertisedRadios.forEach(radio -> told.put(radio.id(), radio));
    List<Radio> radios = new ArrayList<>();
    boolean urgent = false;
    for (MeshInterface local : interfaces.values()) {
      if (local.running()) {
        Radio now = radio(local);
        Radio before = told.getOrDefault(now.id(), Radio.FOREIGN);
        int busy =
            node.settings().measures(Traits.Measure.SPECTRUM) ? now.busyPercent() : Radio.UNKNOWN;
        urgent |= !now.withBusyPercent(before.busyPercent()).equals(before);
        radios.add(now.withBusyPercent(Damping.followBusy(before.busyPercent(), busy)));
      }
    }
    if (!radios.equals(advertisedRadios)) {
      advertisedRadios = List.copyOf(radios);
      (urgent ? (Runnable) listener::changed : (Runnable) listener::drifted).run();
    }
  }
}
