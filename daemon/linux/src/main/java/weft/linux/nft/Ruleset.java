package weft.linux.nft;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.PacketEdit;

/** The chains that a forwarding state needs, each with its duty. */
public final class Ruleset {
  private final Map<Chain, Duty> duties = new EnumMap<>(Chain.class);

  private final Map<String, Integer> mixedDevices;
  private final Set<NextHop> mixedHops;

  /**
   * Next hops are counted on the mesh interfaces; IPv6 ones only if asked.
   *
   * @param mesh their indexes by name
   * @param mixed the interfaces on which IPv4 may have IPv6 next hops
   */
  public Ruleset(
      ForwardingState state,
      Map<String, Integer> mesh,
      Set<String> mixed,
      boolean ipv6,
      int markMask,
      String captureDevice) {
    Set<Integer> meshIndexes = Set.copyOf(mesh.values());
    mixedDevices = new TreeMap<>(mesh);
    mixedDevices.keySet().retainAll(mixed);
    mixedHops = mixedDevices.isEmpty() ? Set.of() : ipv4Hops(state, mixed);
    Set<Integer> plainIndexes = new HashSet<>(meshIndexes);
    plainIndexes.removeAll(mixedDevices.values());
    if (!meshIndexes.isEmpty()) {
      duties.put(
          Chain.NEXTHOPS, new Duty.CountNextHops(plainIndexes, ipv6 ? meshIndexes : Set.of()));
      duties.put(Chain.SENDERS, new Duty.CountSenders(meshIndexes));
    }
    if (!state.meters().isEmpty()) {
      duties.put(Chain.METERS, new Duty.Meter(state.meters(), captureDevice));
    }
    if (!state.watched().isEmpty() && !meshIndexes.isEmpty()) {
      Duty watch = new Duty.Watch(state.watched(), meshIndexes, captureDevice);
      duties.put(Chain.USE_IN, watch);
      duties.put(Chain.USE_OUT, watch);
    }
    if (!state.silenced().isEmpty()) {
      duties.put(Chain.SILENCE, new Duty.Silence(state.silenced()));
    }
    for (Chain chain : List.of(Chain.ARRIVING, Chain.ORIGINATING, Chain.LEAVING)) {
      List<PacketEdit> edits = new ArrayList<>();
      for (PacketEdit edit : state.edits()) {
        if (belongs(edit, chain)) {
          edits.add(edit);
        }
      }
      if (!edits.isEmpty()) {
        boolean byHop = edits.stream().anyMatch(edit -> edit.nextHops() != null);
        duties.put(chain, new Duty.Edit(edits, markMask, byHop ? mixedHops : Set.of()));
      }
    }
  }

  Map<Chain, Duty> duties() {
    return duties;
  }

  /** The indexes, by name, of the mesh interfaces on which IPv4 may have IPv6 next hops. */
  Map<String, Integer> mixedDevices() {
    return mixedDevices;
  }

  /** The next hops that IPv4 routes have on those, of either family and of weight 1. */
  Set<NextHop> mixedHops() {
    return mixedHops;
  }

  private static Set<NextHop> ipv4Hops(ForwardingState state, Set<String> names) {
    Set<NextHop> hops = new HashSet<>();
    for (ForwardingState.Table table : state.tables().values()) {
      table
          .routes()
          .forEach(
              (scope, target) -> {
                for (NextHop hop : scope.v6() ? List.<NextHop>of() : state.hops(target)) {
                  if (names.contains(hop.interfaceName())) {
                    hops.add(new NextHop(hop.interfaceName(), hop.gateway()));
                  }
                }
              });
    }
    return hops;
  }

  /** The host's own packets never pass prerouting, so they arrive in a chain of their own. */
  private static boolean belongs(PacketEdit edit, Chain chain) {
    if (edit.hook() == PacketEdit.Hook.LEAVING) {
      return chain == Chain.LEAVING;
    }
    boolean local = PacketEdit.LOCAL.equals(edit.ingress());
    return chain == Chain.ORIGINATING
        ? local || edit.ingress() == null
        : chain == Chain.ARRIVING && !local;
  }
}
