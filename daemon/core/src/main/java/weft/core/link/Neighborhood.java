package weft.core.link;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import weft.core.config.InterfaceSettings;
import weft.core.forwarding.TrafficSample;
import weft.core.mode.Traits;
import weft.core.net.Address;
import weft.core.net.Datagram;
import weft.core.net.LinkType;
import weft.core.net.NetInterface;
import weft.core.net.Radio;
import weft.core.node.Node;
import weft.core.settings.Values;
import weft.core.spectrum.RadioReport;
import weft.core.spectrum.Reading;
import weft.core.spectrum.Spectrum;
import weft.core.wire.Hello;
import weft.core.wire.Layout;
import weft.core.wire.Message;
import weft.core.wire.WeftHello;

/** All mesh interfaces and their links, kept in step with the host's devices and the settings. */
public final class Neighborhood {
  private final Node node;
  private final Consumer<Datagram> transmit;
  private final Listener listener;
  private final Spectrum spectrum;
  private final Radios radios = new Radios();
  private final Events events = new Events();
  private final Map<String, LinkSet> sets = new LinkedHashMap<>();
  private final FormerLinks formerLinks = new FormerLinks();
  private List<MeshInterface> interfaces = List.of();
  private Set<Address> ownAddresses = Set.of();
  private @Nullable List<Link> links;
  private Layout layout = Layout.ETX_FF;

  /**
   * The rest of the router. Calls come in the middle of a change, so they should only set timers.
   */
  public interface Listener {
    /** A link went down, or an interface changed in a way that affects routes. */
    void changed();

    /** An idle link went down, and another to the same neighbour is left. */
    void lostSpareLink();

    /** A link came up, or got its first rate. */
    void gainedLink();

    /** An advertised figure has moved. */
    void drifted();

    /** Something has changed that the choice of relays depends on. */
    void twoHopChanged();

    Map<Address, Hello.Role> roles();

    /** The hash of the topology database, for hellos. */
    int digest();
  }

  public Neighborhood(Node node, Consumer<Datagram> transmit, Listener listener) {
    this.node = node;
    this.transmit = transmit;
    this.listener = listener;
    this.spectrum = new Spectrum(node.scheduler(), this::refresh);
  }

  public List<MeshInterface> interfaces() {
    return interfaces;
  }

  public @Nullable MeshInterface named(String name) {
    LinkSet set = sets.get(name);
    return set == null ? null : set.local();
  }

  /** The link from an interface to an address, in any state. */
  public @Nullable Link link(String interfaceName, Address address) {
    LinkSet set = sets.get(interfaceName);
    return set == null ? null : set.link(address);
  }

  /** Whether a mesh interface has this address. */
  public boolean isOwn(Address address) {
    return ownAddresses.contains(address);
  }

  /** All links, in any state. */
  public List<Link> links() {
    if (links == null) {
      links = sets.values().stream().flatMap(set -> set.links().stream()).toList();
    }
    return links;
  }

  /** The most links on any one interface. */
  public int crowd() {
    return interfaces.stream().mapToInt(MeshInterface::linkCount).max().orElse(0);
  }

  /** The median rate of the radio links; 0 if none is known. */
  public long medianRateBps() {
    return Capacity.median(
        links().stream()
            .filter(link -> link.local().type() == LinkType.WIRELESS)
            .mapToLong(link -> link.figures().rate.bitsPerSecond()));
  }

  public Layout layout() {
    return layout;
  }

  public void setLayout(Layout changed) {
    if (layout != changed) {
      layout = changed;
      refresh();
      triggerHello();
      listener.changed();
    }
  }

  /** Makes these the mesh interfaces; each has an address. */
  public void setInterfaces(Map<NetInterface, InterfaceSettings> wanted) {
    Map<String, LinkSet> former = new HashMap<>(sets);
    Set<Integer> ids = new HashSet<>();
    interfaces.forEach(local -> ids.add(local.id()));
    Map<String, LinkSet> next = new LinkedHashMap<>();
    wanted.forEach(
        (device, settings) -> {
          LinkSet set = former.get(device.name());
          if (set != null
              && set.local().device().index() == device.index()
              && set.local().address().equals(device.addresses().get(0))) {
            former.remove(device.name());
          } else {
            // The kernel's index outlasts a restart of the daemon, so neighbours' links stay valid.
            int id = (device.index() - 1) % Character.MAX_VALUE + 1;
            while (!ids.add(id)) {
              id = id % Character.MAX_VALUE + 1;
            }
            set = new LinkSet(node, transmit, events, spectrum, id, device, settings);
          }
          next.put(device.name(), set);
        });
    for (LinkSet gone : former.values()) {
      if (node.identified() && !next.containsKey(gone.local().name())) {
        gone.leave(Optional.empty());
      }
      gone.close();
    }
    sets.clear();
    sets.putAll(next);
    interfaces = next.values().stream().map(LinkSet::local).toList();
    ownAddresses = interfaces.stream().map(MeshInterface::address).collect(Collectors.toSet());
    events.linksAddedOrRemoved();
    wanted.forEach((device, settings) -> setOf(device.name()).update(device, settings));
    refreshRadios();
    listener.changed();
  }

  /** The settings or the router ID have changed. */
  public void restart() {
    listener.twoHopChanged();
    refresh();
    triggerHello();
  }

  public void report(RadioReport report) {
    if (report.reading() instanceof Reading.StationLost lost) {
      Link link = link(report.interfaceName(), lost.neighbor());
      if (link != null) {
        events.expired(link);
      }
    } else {
      spectrum.accept(report);
    }
  }

  /** {@code bytesSent} gives a link's running count, if the sample has counts by next hop. */
  public void sample(TrafficSample sample, ToLongFunction<Link> bytesSent) {
    sets.values().forEach(set -> set.sample(sample, bytesSent));
  }

  /** Takes a hello and gives the link that it came over; null if that is past the limit. */
  public @Nullable Link hello(
      MeshInterface local,
      Address source,
      int packetSequence,
      Message message,
      Hello hello,
      @Nullable WeftHello extension) {
    LinkSet set = setOf(local.name());
    Link link = set.link(source);
    if (link != null && !link.neighbor().equals(message.originator())) {
      if (!link.sameRun(extension)) {
        node.notices()
            .warn(
                "address-conflict",
                link
                    + " has changed its router ID; if this repeats, two nodes share that address:"
                    + " give each its own");
      }
      set.remove(link);
      link = null;
    }
    if (link == null) {
      if (links().size() >= node.settings().limits().neighbors()) {
        node.refuse("neighbors");
        return null;
      }
      // A known neighbour at a new address may have left its old one.
      set.links().stream().filter(old -> old.sameRun(extension)).forEach(Link::verify);
      link = set.add(source, message.originator());
    }
    boolean wasOnDemand = link.helloState().has(WeftHello.ON_DEMAND);
    boolean stranger = !link.sameRun(extension) && extension != null;
    if (link.heardHello(packetSequence, message, hello, extension)) {
      listener.twoHopChanged();
    }
    if (link.up() && wasOnDemand != link.helloState().has(WeftHello.ON_DEMAND)) {
      listener.changed();
    }
    if (stranger
        || link.helloState().has(WeftHello.SOLICIT)
        || (link.symmetric() && link.helloState().unaware())) {
      set.hellos().nudge();
    }
    set.trains().plan();
    return link;
  }

  /** An interface with its present readings. */
  public Radio radio(MeshInterface local) {
    return Radios.of(local, interfaces);
  }

  /** The running interfaces, with damped readings. */
  public List<Radio> advertisedRadios() {
    return radios.advertised();
  }

  /** Each symmetric neighbour, and whether it is one of this node's relays. */
  public Map<Address, Hello.Role> roles() {
    return listener.roles();
  }

  /** The topology database has changed. Over lossy links, hellos repeat that after a pause. */
  public void showDigest(long pauseNanos) {
    sets.values().forEach(set -> set.hellos().showDigest(pauseNanos));
  }

  /** Sends what is waiting, then tells every neighbour to drop its links, or to hold them. */
  public void leave(Optional<Duration> hold) {
    sets.values().forEach(set -> set.leave(hold));
  }

  private LinkSet setOf(String interfaceName) {
    return Objects.requireNonNull(sets.get(interfaceName));
  }

  /** Has a hello sent soon on each interface. */
  public void triggerHello() {
    sets.values().forEach(set -> set.hellos().nudge());
  }

  /** The first moment at which some interface may send a hello that follows one at {@code last}. */
  public long helloAllowedAt(long last) {
    return sets.values().stream().mapToLong(set -> set.hellos().allowedAt(last)).min().orElse(last);
  }

  private void refresh() {
    for (LinkSet set : sets.values()) {
      boolean silenced = set.local().silenced();
      set.update(set.local().device(), set.local().settings());
      if (silenced != set.local().silenced()) {
        listener.changed();
      }
    }
    refreshRadios();
  }

  private void refreshRadios() {
    switch (radios.refresh(interfaces, node.settings().measures(Traits.Measure.SPECTRUM))) {
      case OTHER -> listener.changed();
      case BUSY_TIME -> listener.drifted();
      case NONE -> {}
    }
  }

  /** Passes on what happens to the links. */
  private final class Events implements LinkSet.Surroundings {
    @Override
    public Layout layout() {
      return layout;
    }

    @Override
    public List<Link> allLinks() {
      return links();
    }

    @Override
    public Map<Address, Hello.Role> roles() {
      return listener.roles();
    }

    @Override
    public int digest() {
      return listener.digest();
    }

    @Override
    public FormerLinks formerLinks() {
      return formerLinks;
    }

    @Override
    public void linksAddedOrRemoved() {
      links = null;
    }

    @Override
    public void expired(Link link) {
      setOf(link.local().name()).remove(link);
    }

    @Override
    public void stateChanged(Link link, Link.State before) {
      listener.twoHopChanged();
      setOf(link.local().name()).hellos().nudge();
      if (link.up()) {
        node.counters().count("links.up");
        node.notices().info("link-up", "link to " + link + " is up");
        listener.gainedLink();
      } else if (before == Link.State.UP) {
        node.counters().count("links.down");
        node.notices()
            .info("link-down", "link to " + link + " is down: " + Values.word(link.state()));
        boolean spare =
            !link.busy()
                && links().stream()
                    .anyMatch(other -> other.up() && other.neighbor().equals(link.neighbor()));
        (spare ? (Runnable) listener::lostSpareLink : (Runnable) listener::changed).run();
      }
    }

    @Override
    public void figuresChanged(boolean substantial) {
      listener.twoHopChanged();
      (substantial ? (Runnable) listener::gainedLink : (Runnable) listener::drifted).run();
    }
  }
}
