package weft.samer.choice;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.NextHop;
import weft.core.graph.Arc;
import weft.core.mode.LocalLink;
import weft.core.mode.LocalRadio;
import weft.core.mode.MeshView;
import weft.core.net.Address;
import weft.core.net.Channel;
import weft.core.net.LinkMetrics;
import weft.core.net.Radio;
import weft.samer.mesh.Candidate;
import weft.samer.mesh.LinkTable;
import weft.samer.metric.Availability;
import weft.samer.metric.Blocks;

/** Reads this node's links of one address family from the local measurements. */
public final class Outlets {
  /**
   * The airtime put down to each unit of a radio's own traffic: the same packets are heard again
   * from the hops before and after, and a frame takes longer than its bits.
   */
  private static final int AIRTIME_PER_OWN = 4;

  private static final int FULL_WEIGHT = 256;

  /** Weights are written again once one of them is off by this factor. */
  private static final double WEIGHT_SLACK = 1.3;

  private final boolean v6;
  private final Map<Channel, Double> blockWeights;
  private final OwnTraffic traffic;
  private final boolean sharedAir;
  private Map<Address, Outlet> present = Map.of();
  private boolean oneAir;

  private record Ends(Address neighbor, int radio, int neighborRadio) {}

  public Outlets(
      boolean v6, Map<Channel, Double> blockWeights, OwnTraffic traffic, boolean sharedAir) {
    this.sharedAir = sharedAir;
    this.v6 = v6;
    this.blockWeights = blockWeights;
    this.traffic = traffic;
  }

  /** Reads the links that the view has and that are still up; says whether anything changed. */
  public boolean read(MeshView view, List<LocalLink> links, List<LocalRadio> radios) {
    Map<Integer, Radio> open = new HashMap<>();
    for (LocalRadio local : radios) {
      if (!local.radio().primary()) {
        open.put(local.radio().id(), local.radio());
      }
    }
    Map<Ends, LocalLink> up = new HashMap<>();
    for (LocalLink link : links) {
      if (open.containsKey(link.radio())) {
        up.put(new Ends(link.neighbor(), link.radio(), link.neighborRadio()), link);
      }
    }
    Map<Address, Outlet> next = new HashMap<>();
    Set<Set<Integer>> radioSets = new HashSet<>();
    for (List<Arc> parallel : LinkTable.byNeighbor(view.graph(), view.self())) {
      Address neighbor = view.graph().vertex(parallel.get(0).to()).id();
      List<Arc> working = new ArrayList<>(parallel);
      working.removeIf(arc -> !up.containsKey(ends(neighbor, arc)));
      List<Outlet.Block> blocks = new ArrayList<>();
      Set<Integer> onAir = new HashSet<>();
      for (Arc arc : Blocks.usable(working, v6)) {
        LocalLink link = up.get(ends(neighbor, arc));
        Radio radio = open.get(arc.fromRadio().id());
        if (link != null && radio != null) {
          blocks.add(block(arc, link, radio));
          if (arc.wireless()) {
            onAir.add(radio.hardware());
          }
        }
      }
      if (!blocks.isEmpty()) {
        blocks.sort(Comparator.comparing(block -> block.hop().interfaceName()));
        radioSets.add(onAir);
        next.put(neighbor, outlet(blocks, present.get(neighbor)));
      }
    }
    boolean changed = !next.equals(present);
    present = next;
    boolean wasOneAir = oneAir;
    oneAir =
        sharedAir
            && radioSets.stream()
                .allMatch(
                    one -> radioSets.stream().noneMatch(other -> Collections.disjoint(one, other)));
    return changed || oneAir != wasOneAir;
  }

  /**
   * Whether any two links share a radio. The mesh's own load then gives no reason to choose: a
   * neighbour that looks idle would take its air from the one that is busy.
   */
  public boolean oneAir() {
    return oneAir;
  }

  /** What the choice takes the link to a candidate to carry; 0 if it is gone. */
  long worthBps(Candidate candidate) {
    long free = freeBps(candidate.neighbor());
    return oneAir && free > 0 ? candidate.linkBps() : free;
  }

  private static Ends ends(Address neighbor, Arc arc) {
    return new Ends(neighbor, arc.fromRadio().id(), arc.toRadio().id());
  }

  private Outlet.Block block(Arc arc, LocalLink link, Radio radio) {
    String name = link.hop().interfaceName();
    LinkMetrics metrics = link.metrics();
    int own = traffic.percent(name, metrics.effectiveRateBps(), arc.wireless());
    int busy = radio.busyPercent() == Radio.UNKNOWN ? own : radio.busyPercent();
    int free = Blocks.freePercent(busy, arc.toRadio().busyPercent());
    int standing = Math.min(100, free + AIRTIME_PER_OWN * own);
    double weight = weight(arc.channel());
    Address linkLocal = arc.toRadio().linkLocal();
    return new Outlet.Block(
        v6 && linkLocal != null ? new NextHop(name, linkLocal) : link.hop(),
        arc.channel(),
        free,
        Blocks.idleBps(metrics),
        (long) Math.ceil(weight * (double) Blocks.throughputBps(free, metrics)),
        (long) Math.ceil(weight * (double) Blocks.throughputBps(standing, metrics)));
  }

  private double weight(@Nullable Channel channel) {
    double least = 1;
    for (Map.Entry<Channel, Double> named : blockWeights.entrySet()) {
      if (channel != null && channel.overlaps(named.getKey())) {
        least = Math.min(least, named.getValue());
      }
    }
    return least;
  }

  private Outlet outlet(List<Outlet.Block> blocks, @Nullable Outlet old) {
    long most = 1;
    long freeBps = 0;
    boolean inUse = false;
    for (Outlet.Block block : blocks) {
      most = Math.max(most, attraction(block));
      freeBps += block.freeBps();
      inUse |= traffic.uses(block.hop());
    }
    List<NextHop> hops = new ArrayList<>();
    for (Outlet.Block block : blocks) {
      int weight = (int) Math.max(1, FULL_WEIGHT * attraction(block) / most);
      hops.add(new NextHop(block.hop().interfaceName(), block.hop().gateway(), weight));
    }
    return new Outlet(
        blocks, freeBps, old != null && alike(old.hops(), hops) ? old.hops() : hops, inUse);
  }

  /**
   * A block full of this node's own flows keeps half its weight. Flows that the kernel cannot pin
   * would otherwise swing between the radios all together.
   */
  private static long attraction(Outlet.Block block) {
    return block.freeBps() + block.standingBps();
  }

  private static boolean alike(List<NextHop> old, List<NextHop> hops) {
    boolean alike = old.size() == hops.size();
    for (int i = 0; alike && i < hops.size(); i++) {
      NextHop was = old.get(i);
      NextHop is = hops.get(i);
      alike =
          was.interfaceName().equals(is.interfaceName())
              && was.gateway().equals(is.gateway())
              && Math.max(was.weight(), is.weight())
                  < WEIGHT_SLACK * Math.min(was.weight(), is.weight());
    }
    return alike;
  }

  /** The links by neighbour, in a map that is never changed. */
  Map<Address, Outlet> all() {
    return present;
  }

  /** The link to a neighbour; null if no block is usable. */
  public @Nullable Outlet to(Address neighbor) {
    return present.get(neighbor);
  }

  /** Thr of the link to a neighbour; 0 if no block is usable. */
  public long freeBps(Address neighbor) {
    Outlet outlet = present.get(neighbor);
    return outlet == null ? 0 : outlet.freeBps();
  }

  public boolean inUse(Address neighbor) {
    Outlet outlet = present.get(neighbor);
    return outlet != null && outlet.inUse();
  }

  /** Every link's present shares, unsmoothed. */
  public Map<Address, Availability> shares(Set<Address> held) {
    Map<Address, Availability> shares = new HashMap<>();
    present.forEach(
        (neighbor, outlet) -> {
          long idle = 0;
          long standing = 0;
          for (Outlet.Block block : outlet.blocks()) {
            idle += block.idleBps();
            standing += block.standingBps();
          }
          shares.put(
              neighbor,
              new Availability(
                  percent(outlet.freeBps(), idle),
                  percent(standing, idle),
                  held.contains(neighbor)));
        });
    return shares;
  }

  private static int percent(long part, long whole) {
    return (int) Math.max(1, (100 * part + whole / 2) / whole);
  }
}
