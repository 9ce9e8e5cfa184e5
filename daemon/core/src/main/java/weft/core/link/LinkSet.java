package weft.core.link;

import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import weft.core.config.InterfaceSettings;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.TrafficSample;
import weft.core.mode.Traits;
import weft.core.net.Address;
import weft.core.net.LinkMetrics;
import weft.core.net.NetInterface;
import weft.core.node.Node;
import weft.core.spectrum.Spectrum;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.core.wire.Hello;
import weft.core.wire.WeftHello;

/** The links of one interface (RFC 3626, 4.2.1), with the hellos and the trains that they share. */
final class LinkSet {
  /** With a tenth lost, two hellos in a row go missing every few minutes. */
  private static final double LOSSY_ETX = 1.1 * LinkMetrics.ETX_ONE;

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
  private final Timer trainTimer;
  private final Map<Address, Link> links = new LinkedHashMap<>();

  /** The links that have just been removed, with how many more hellos are to say so. */
  private final Map<Link, Integer> departed = new LinkedHashMap<>();

  private long nextTrainAt = Nanos.LONG_AGO;

  LinkSet(
      Node node,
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
            spectrum,
            id,
            device,
            settings,
            around::layout,
            () -> hellos().nudge(),
            () -> hellos().flush());
    this.hellos = new HelloSender(node, local, this::entries, this::watchful, around::digest);
    this.trainTimer = node.scheduler().timer(this::sendTrain);
    hellos.start();
  }

  MeshInterface local() {
    return local;
  }

  HelloSender hellos() {
    return hellos;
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

  /** A neighbour that still hears this node must learn that the link is lost (RFC 3626, 7.1.1). */
  void remove(Link link) {
    if (local.active() && link.state() != Link.State.LOST) {
      departed.put(link, HelloSender.COPIES);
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
      departed.clear();
      hellos.start();
    }
    for (Link link : List.copyOf(links.values())) {
      link.rateMeter().readDriver();
      link.wake();
    }
    planTrain();
  }

  /** {@code bytesSent} gives a link's running count, if the sample has counts by next hop. */
  void sample(TrafficSample sample, ToLongFunction<Link> bytesSent) {
    TrafficSample.Totals totals = sample.interfaces().get(local.name());
    // Without counts by next hop, every link is taken to carry an equal share.
    long share = totals == null ? 0 : local.sample(totals) / Math.max(1, links.size());
    for (Link link : List.copyOf(links.values())) {
      link.sent(
          sample.nextHops() == null
              ? link.load().add(share, node.now())
              : link.load().sample(bytesSent.applyAsLong(link), node.now()));
    }
    planTrain();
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
    trainTimer.cancel();
    local.close();
  }

  private void sayGoodbye(int flags) {
    List<Hello.Entry> lost =
        links.values().stream()
            .map(link -> link.entry(Hello.LinkState.LOST, Hello.Role.NONE))
            .toList();
    for (int copy = 0; copy < HelloSender.COPIES; copy++) {
      hellos.send(lost, flags, 0);
    }
  }

  private boolean watchful() {
    return links.values().stream()
        .anyMatch(
            link -> link.foreign() || (link.symmetric() && link.measured().etx() > LOSSY_ETX));
  }

  /** Every link of every interface is listed, as olsrd does; an address appears once. */
  private List<Hello.Entry> entries() {
    Map<Address, Hello.Role> roles = around.roles();
    Map<Address, Hello.Entry> entries = new LinkedHashMap<>();
    for (Link link : links.values()) {
      Hello.LinkState state =
          switch (link.state()) {
            case UP, POOR -> Hello.LinkState.SYMMETRIC;
            case ONE_WAY -> Hello.LinkState.HEARD;
            case LOST, SILENCED, NO_CARRIER -> Hello.LinkState.LOST;
          };
      list(link, state, roles, entries);
    }
    departed.keySet().forEach(link -> list(link, Hello.LinkState.LOST, roles, entries));
    departed.replaceAll((link, left) -> left - 1);
    departed.values().removeIf(left -> left == 0);
    // A restarted node leaves out the neighbours elsewhere until it has heard those here: one that
    // has the same address on both would otherwise read that this link is gone.
    for (Link link : around.allLinks()) {
      if (link.symmetric() && !node.warmingUp() && !entries.containsKey(link.address())) {
        list(link, Hello.LinkState.UNSPECIFIED, roles, entries);
      }
    }
    return List.copyOf(entries.values());
  }

  private static void list(
      Link link,
      Hello.LinkState state,
      Map<Address, Hello.Role> roles,
      Map<Address, Hello.Entry> entries) {
    Hello.Role role = roles.getOrDefault(link.neighbor(), Hello.Role.NONE);
    entries.putIfAbsent(link.address(), link.entry(state, role));
  }

  /** Sets the time of the next train, for the link that has waited longest. */
  void planTrain() {
    Link next = nextToMeasure();
    if (next != null) {
      trainTimer.by(Math.max(node.now(), Math.max(nextTrainAt, allowedAt(next))));
    }
  }

  private void sendTrain() {
    Link next = nextToMeasure();
    long now = node.now();
    if (next != null && allowedAt(next) <= now) {
      long spacing = local.airtime().spacing(next.rateMeter().sendTrain());
      nextTrainAt = now + spacing / 2 + node.jitter(spacing);
      if (local.airtime().availableAt(Airtime.Priority.TRAIN) > nextTrainAt) {
        guessRates();
      }
    }
    planTrain();
  }

  /** In a crowd a link's first train is long in coming, and until then it is like the others. */
  private void guessRates() {
    long median =
        Capacity.median(
            links.values().stream().mapToLong(link -> link.rateMeter().measured().bitsPerSecond()));
    for (Link link : List.copyOf(links.values())) {
      if (median > 0 && link.rateMeter().bitsPerSecond() == 0) {
        link.recallRate(median);
      }
    }
  }

  private @Nullable Link nextToMeasure() {
    Link next = null;
    for (Link link : node.settings().measures(Traits.Measure.RATE) ? links() : List.<Link>of()) {
      if (link.up() && link.probeable() && (next == null || sooner(link, next))) {
        next = link;
      }
    }
    return next;
  }

  private boolean sooner(Link one, Link other) {
    long lead = allowedAt(other) - allowedAt(one);
    return lead > 0 || (lead == 0 && dueAt(one) < dueAt(other));
  }

  private long allowedAt(Link link) {
    return Math.max(dueAt(link), local.airtime().availableAt(link.rateMeter().priority()));
  }

  private static long dueAt(Link link) {
    return link.rateMeter().dueAt(link.busy());
  }
}
