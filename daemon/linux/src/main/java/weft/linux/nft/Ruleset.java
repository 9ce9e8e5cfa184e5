package weft.linux.nft;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.PacketEdit;

/** The chains that a forwarding state needs, each with its duty. */
public final class Ruleset {
  private final Map<Chain, Duty> duties = new EnumMap<>(Chain.class);

  /** Next hops are counted on the interfaces with these indexes; IPv6 ones only if asked. */
  public Ruleset(
      ForwardingState state,
      Set<Integer> meshIndexes,
      boolean ipv6,
      int markMask,
      String captureDevice) {
    if (!meshIndexes.isEmpty()) {
      duties.put(Chain.NEXTHOPS, new Duty.CountNextHops(meshIndexes, ipv6));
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
        duties.put(chain, new Duty.Edit(edits, markMask));
      }
    }
  }

  Map<Chain, Duty> duties() {
    return duties;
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
