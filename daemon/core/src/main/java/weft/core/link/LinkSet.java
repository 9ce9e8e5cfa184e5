package weft.core.link;

import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import weft.core.config.InterfaceSettings;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.TrafficSample;
import weft.core.net.Address;
import weft.core.net.Datagram;
import weft.core.net.NetInterface;
import weft.core.node.Node;
import weft.core.spectrum.Spectrum;
import weft.core.wire.Hello;
import weft.core.wire.WeftHello;

/** The links of one interface (RFC 3626, 4.2.1), with the hellos and the trains that they share. */
final class LinkSet {
  /** What it needs to know of the other interfaces. */
  interface Surroundings extends Link.Owner {
    List<Link> allLinks();

    Map<Address, Hello.Role> roles();

    int digest();

    FormerLinks formerLinks();

    void linksAddedOrRemoved();
  }

  private final Node node;
  private final Surroundings around;
  private final MeshInterface local;
  private final HelloSender hellos;
  private final Trains trains;
  private final Map<Address, Link> links = new LinkedHashMap<>();
  private final HelloEntries entries = new HelloEntries(links.values());

  LinkSet(
      Node node,
      Consumer<Datagram> transmit,
      Surroundings around,
      Spectrum spectrum,
      int id,
      NetInterface device,
      InterfaceSettings settings) {
    this.node = node;
    this.around = around;
    this.local =
        new MeshInterface(
            node,
            transmit,
            spectrum,
            id,
            device,
            settings,
            around::layout,
            () -> links.keySet().stream().anyMatch(Address::v6),
            () -> hellos().nudge(),
            () -> hellos().flush());
    this.hellos = new HelloSender(node, local, this::entries, this::watchful, around::digest);
    this.trains = new Trains(node, local.airtime(), links.values());
    hellos.start();
  }

  MeshInterface local() {
    return local;
  }

  HelloSender hellos() {
    return hellos;
  }

  Trains trains() {
    return trains;
  }

  Collection<Link> links() {
    return links.values();
  }

  @Nullable Link link(Address address) {
    return links.get(address);
  }

  Link add(Address address, Address neighbor) {
    Flaps flaps = around.formerLinks().take(new NextHop(local.name(), address));
    Link link = new Link(node, local, around, address, neighbor, flaps);
    links.put(address, link);
    linksAddedOrRemoved();
    hellos.hurry();
    return link;
  }

  void remove(Link link) {
    if (local.active() && link.state() != Link.State.LOST) {
      entries.depart(link, HelloSender.COPIES);
    }
    links.remove(link.address());
    linksAddedOrRemoved();
    link.close();
    around.formerLinks().put(link.hop(), link.flaps(), node.settings().limits().neighbors());
  }

  private void linksAddedOrRemoved() {
    local.airtime().setNeighbors(links.size());
    around.linksAddedOrRemoved();
  }

  /** Takes up a change of the device, the settings or the readings. */
  void update(NetInterface device, InterfaceSettings settings) {
    boolean wasActive = local.active();
    boolean wasSilenced = local.silenced();
    local.update(device, settings);
    if (local.silenced() && !wasSilenced) {
      sayGoodbye(WeftHello.SILENCED);
    } else if (local.active() && !wasActive) {
      entries.forgetDeparted();
      hellos.start();
    }
    for (Link link : List.copyOf(links.values())) {
      link.figures().rate.readDriver();
      link.wake();
    }
    trains.plan();
  }

  /** {@code bytesSent} gives a link's running count, if the sample has counts by next hop. */
  void sample(TrafficSample sample, ToLongFunction<Link> bytesSent) {
    TrafficSample.Totals totals = sample.interfaces().get(local.name());
    // Without counts by next hop, every link is taken to carry an equal share.
    long share = totals == null ? 0 : local.sample(totals) / Math.max(1, links.size());
    for (Link link : List.copyOf(links.values())) {
      link.sent(
          sample.nextHops() == null
              ? link.figures().load.add(share, node.now())
              : link.figures().load.sample(bytesSent.applyAsLong(link), node.now()));
    }
    trains.plan();
  }

  /** Sends what is waiting, then tells every neighbour to drop its links, or to hold them. */
  void leave(Optional<Duration> hold) {
    local.flush();
    if (local.active() && hold.isEmpty()) {
      sayGoodbye(0);
    }
    for (int copy = 0; local.active() && hold.isPresent() && copy < HelloSender.COPIES; copy++) {
      hellos.send(
          entries(), 0, (int) Math.max(1, Math.min(Integer.MAX_VALUE, hold.get().toMillis())));
    }
  }

  void close() {
    List.copyOf(links.values()).forEach(this::remove);
    hellos.stop();
    trains.stop();
    local.close();
  }

  private void sayGoodbye(int flags) {
    for (int copy = 0; copy < HelloSender.COPIES; copy++) {
      hellos.send(entries.allLost(), flags, 0);
    }
  }

  private boolean watchful() {
    return links.values().stream()
        .anyMatch(link -> link.foreign() || (link.symmetric() && link.figures().lossy()));
  }

  /**
   * A restarted node leaves out the neighbours elsewhere until it has heard those here: one that
   * has the same address on both would otherwise read that this link is gone.
   */
  private List<Hello.Entry> entries() {
    around.formerLinks().expire(node.now());
    return entries.next(node.warmingUp() ? List.of() : around.allLinks(), around.roles());
  }
}
