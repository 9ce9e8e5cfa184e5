package weft.racarp.node;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.NextHop;
import weft.core.mode.LocalLink;
import weft.core.mode.LocalRadio;
import weft.core.net.Channel;
import weft.core.net.LinkMetrics;
import weft.core.time.Nanos;
import weft.racarp.wire.Extension.Step;

/** The links that paths may use, with their expected delays. */
public final class Links {
  /** What every link costs under the hop metric. */
  private static final long HOP_COST = 1000;

  /** Few enough that the turns of a whole path never add up to a hop. */
  private static final int MAX_TURNS = 4;

  private static final long PLAIN_RTT_MICROS = 20_000;
  private static final long MAX_ELD_MICROS = 10_000_000;

  /** A request on the air, with the preamble and the pauses around it. */
  private static final long MESSAGE_BITS = 3000;

  /** A channel is shared with about four times as many nodes as can be received on it. */
  private static final int SHARERS_PER_NEIGHBOR = 4;

  private static final long MAX_CROWDED_HOP = 100 * Nanos.MILLISECOND;

  private final Node node;
  private final NavigableMap<String, LocalRadio> radios = new TreeMap<>();
  private final PlainNeighbors plainNeighbors;
  private final PlainNames plainNames = new PlainNames();
  private Map<NextHop, Link> measured = new HashMap<>();

  public Links(Node node) {
    this.node = node;
    this.plainNeighbors = new PlainNeighbors(node);
  }

  /** Takes the router's present radios and measurements. */
  public void refresh() {
    radios.clear();
    for (LocalRadio radio : node.host().radios()) {
      radios.put(radio.interfaceName(), radio);
    }
    Map<NextHop, Link> present = new HashMap<>();
    Map<String, Long> floodNanos = new HashMap<>();
    for (LocalLink local : node.host().links()) {
      if (usable(local.hop().interfaceName())) {
        present.put(local.hop(), damped(measured.get(local.hop()), measure(local)));
        long rate = local.metrics().rateBps();
        floodNanos.merge(
            local.hop().interfaceName(),
            rate == 0 ? 0 : SHARERS_PER_NEIGHBOR * MESSAGE_BITS * Nanos.SECOND / rate,
            Long::sum);
      }
    }
    measured = present;
    plainNeighbors.forget(present.keySet());
    // A request may have to wait until all who share the channel have relayed it.
    node.setCrowdedHop(
        Math.min(MAX_CROWDED_HOP, floodNanos.values().stream().reduce(0L, Math::max)));
  }

  /** Equation 2: ELD = ETX × RTT / 2. */
  private Link measure(LocalLink local) {
    LinkMetrics metrics = local.metrics();
    long rttMicros = Math.max(metrics.rttMicros(), node.settings().rttFloorMicros());
    long eld = metrics.weighted(metrics.etx() * rttMicros / (2 * LinkMetrics.ETX_ONE));
    int etx = (int) Math.min(0xFFFF, metrics.etx() * Link.ETX_ONE / LinkMetrics.ETX_ONE);
    Step step =
        new Step(
            local.neighbor(),
            channel(local.hop()),
            etx,
            rttMicros,
            Math.max(1, Math.min(eld, MAX_ELD_MICROS)));
    return new Link(local.hop(), local.neighborRadio(), step, cost(step, local.hop()), false);
  }

  /** A change of less than a tenth is noise, which must not move traffic to and fro. */
  private static Link damped(@Nullable Link old, Link present) {
    boolean same =
        old != null
            && old.neighbor().equals(present.neighbor())
            && old.neighborRadio() == present.neighborRadio()
            && Objects.equals(old.step().channel(), present.step().channel())
            && near(old.cost(), present.cost())
            && near(old.step().eldMicros(), present.step().eldMicros());
    return old != null && same ? old : present;
  }

  private static boolean near(long old, long present) {
    return 10 * Math.abs(present - old) < old;
  }

  private long cost(Step step, NextHop hop) {
    if (node.settings().metric() == RacarpSettings.Metric.EPD) {
      return step.eldMicros();
    }
    // Equal channels take turns from link to link, or all paths would crowd the first.
    int turn = node.self().toInt() + step.to().toInt() + radios.headMap(hop.interfaceName()).size();
    return HOP_COST + Math.floorMod(turn, Math.min(MAX_TURNS, radios.size()));
  }

  private @Nullable Channel channel(NextHop hop) {
    LocalRadio radio = radios.get(hop.interfaceName());
    return radio == null ? null : radio.radio().channel();
  }

  /** The link to a Weft neighbour, while it is up and on a usable channel. */
  public @Nullable Link measured(NextHop hop) {
    return measured.get(hop);
  }

  public Collection<Link> allMeasured() {
    return measured.values();
  }

  /** A link that is assumed to a plain AODV node, unless that node is lost. */
  public @Nullable Link plain(NextHop hop) {
    if (!usable(hop.interfaceName()) || plainNeighbors.lost(hop) || measured.containsKey(hop)) {
      return null;
    }
    Step step =
        new Step(hop.gateway(), channel(hop), Link.ETX_ONE, PLAIN_RTT_MICROS, PLAIN_RTT_MICROS / 2);
    return new Link(hop, 0, step, cost(step, hop), true);
  }

  public PlainNeighbors plainNeighbors() {
    return plainNeighbors;
  }

  public PlainNames plainNames() {
    return plainNames;
  }

  public Collection<LocalRadio> radios() {
    return radios.values();
  }

  /** Whether paths may use an interface. */
  public boolean usable(String interfaceName) {
    return radios.containsKey(interfaceName) && !barred(interfaceName);
  }

  /** Whether a primary user, or its region, keeps paths off an interface (section 5.2). */
  public boolean barred(String interfaceName) {
    LocalRadio local = radios.get(interfaceName);
    return local != null
        && (local.radio().primary() || (local.radio().region() && node.settings().avoidRegions()));
  }

  /** The cost of the best link, or 0 if there is none. */
  public long lowestCost() {
    long lowest = 0;
    for (Link link : measured.values()) {
      lowest = lowest == 0 ? link.cost() : Math.min(lowest, link.cost());
    }
    return lowest;
  }
}
