package weft.core.virtual;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.PacketEdit;
import weft.core.forwarding.Rule;
import weft.core.forwarding.Target;
import weft.core.forwarding.TrafficSample;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.net.Rate;
import weft.core.net.Scope;
import weft.core.time.Nanos;

/** Gives a {@link ForwardingState} the meaning that Linux gives it, and counts what it forwards. */
final class VirtualKernel {
  private static final long USE_MEMORY = Nanos.SECOND;

  /** A flow that pauses for this long may be moved, as in a resilient group. */
  private static final long FLOW_IDLE = 2 * Nanos.SECOND;

  private final Map<NextHop, Long> nextHopBytes = new HashMap<>();
  private final Map<Integer, Long> meterBytes = new TreeMap<>();
  private final Map<Address, Long> usedAt = new TreeMap<>();
  private final Map<Long, Pinned> flows = new HashMap<>();
  private final Map<PacketEdit, Long> bucketsFullAt = new HashMap<>();
  private ForwardingState state = ForwardingState.EMPTY;

  private record Pinned(NextHop hop, long usedAt) {}

  private record Found(Scope scope, Target target) {}

  ForwardingState state() {
    return state;
  }

  void setState(ForwardingState changed) {
    state = changed;
    bucketsFullAt.keySet().retainAll(changed.edits());
    meterBytes.keySet().retainAll(changed.meters().keySet());
    changed.meters().keySet().forEach(number -> meterBytes.putIfAbsent(number, 0L));
  }

  /** {@code ownLength} is that of the host's own longest prefix that holds the destination. */
  Verdict forward(DataPacket arrived, String ingress, int ownLength, boolean real, long now) {
    PacketEdit first = edit(PacketEdit.Hook.ARRIVING, arrived, ingress, 0, null, real, now);
    DataPacket packet = edited(arrived, first);
    int mark = first == null ? 0 : Objects.requireNonNullElse(first.setMark(), 0);
    Found found = lookUp(packet, ingress, mark);
    boolean local = ownLength >= (found == null ? 0 : found.scope().destination().length());
    if (real && (local || (found != null && !(found.target() instanceof Target.Local)))) {
      noteUse(packet, now);
    }
    if (local) {
      return new Verdict(packet, null, Walk.Outcome.DELIVERED);
    } else if (found == null || found.target() instanceof Target.Local) {
      boolean captured = found != null && found.target().equals(Target.Local.CAPTURE);
      return new Verdict(packet, null, captured ? Walk.Outcome.CAPTURED : Walk.Outcome.NO_ROUTE);
    }
    NextHop hop = choose(found.target(), packet, real, now);
    if (state.silenced().contains(hop.interfaceName())) {
      return new Verdict(packet, null, Walk.Outcome.LINK_DOWN);
    }
    if (real) {
      count(packet, hop);
    }
    return new Verdict(
        edited(packet, edit(PacketEdit.Hook.LEAVING, packet, ingress, mark, hop, real, now)),
        hop,
        Walk.Outcome.DELIVERED);
  }

  TrafficSample sample(Collection<VirtualInterface> interfaces, long now) {
    usedAt.values().removeIf(at -> now - at > USE_MEMORY);
    flows.values().removeIf(pinned -> now - pinned.usedAt() > FLOW_IDLE);
    Map<String, TrafficSample.Totals> totals = new TreeMap<>();
    interfaces.forEach(local -> totals.put(local.name(), local.totals()));
    return new TrafficSample(
        totals,
        new HashMap<>(nextHopBytes),
        new TreeMap<>(meterBytes),
        new TreeSet<>(usedAt.keySet()));
  }

  private void noteUse(DataPacket packet, long now) {
    for (Prefix prefix : state.watched()) {
      Stream.of(packet.source(), packet.destination())
          .filter(prefix::contains)
          .forEach(address -> usedAt.put(address, now));
    }
  }

  private void count(DataPacket packet, NextHop hop) {
    nextHopBytes.merge(hop, (long) packet.size(), Long::sum);
    state
        .meters()
        .forEach(
            (number, flow) ->
                meterBytes.merge(number, packet.belongsTo(flow) ? packet.size() : 0L, Long::sum));
  }

  private @Nullable Found lookUp(DataPacket packet, String ingress, int mark) {
    Found base = longest(state.routes(ForwardingState.BASE), packet);
    List<Rule> rules = new ArrayList<>(state.rules());
    rules.sort(Comparator.comparingInt(Rule::rank));
    for (Rule rule : rules) {
      if ((rule.ingress() == null || rule.ingress().equals(ingress))
          && (rule.mark() == 0 || rule.mark() == mark)
          && packet.belongsTo(rule.flow())) {
        Found found = longest(state.routes(rule.table()), packet);
        if (found != null
            && (base == null
                || found.scope().destination().length() >= base.scope().destination().length())) {
          return found;
        }
      }
    }
    return base;
  }

  private static @Nullable Found longest(Map<Scope, Target> routes, DataPacket packet) {
    if (packet.destination().v6()) {
      return longestOfAll(routes, packet);
    }
    for (int length = 32; length >= 0; length--) {
      Scope scope = Scope.of(new Prefix(packet.destination(), length));
      Target target = routes.get(scope);
      if (target != null) {
        return new Found(scope, target);
      }
    }
    return null;
  }

  /** IPv6 has too many pairs of lengths to try each. */
  private static @Nullable Found longestOfAll(Map<Scope, Target> routes, DataPacket packet) {
    Found best = null;
    int bestRank = -1;
    for (Map.Entry<Scope, Target> route : routes.entrySet()) {
      Prefix to = route.getKey().destination();
      Prefix from = route.getKey().source();
      int rank = 256 * to.length() + (from == null ? 0 : from.length());
      if (rank > bestRank
          && to.contains(packet.destination())
          && (from == null || from.contains(packet.source()))) {
        best = new Found(route.getKey(), route.getValue());
        bestRank = rank;
      }
    }
    return best;
  }

  private NextHop choose(Target target, DataPacket packet, boolean real, long now) {
    if (!(target instanceof Target.ViaGroup via)) {
      return byHash(((Target.Via) target).hops(), packet);
    }
    ForwardingState.Group group = Objects.requireNonNull(state.groups().get(via.group()));
    long flow = packet.flowHash() + via.group();
    Pinned pinned = group.sticky() ? flows.get(flow) : null;
    boolean stays =
        pinned != null
            && group.hops().stream().map(VirtualKernel::plain).anyMatch(pinned.hop()::equals);
    NextHop hop = pinned != null && stays ? pinned.hop() : byHash(group.hops(), packet);
    if (real && group.sticky()) {
      flows.put(flow, new Pinned(hop, now));
    }
    return hop;
  }

  private static NextHop byHash(List<NextHop> hops, DataPacket packet) {
    int ticket = Math.floorMod(packet.flowHash(), hops.stream().mapToInt(NextHop::weight).sum());
    int at = 0;
    while (ticket >= hops.get(at).weight()) {
      ticket -= hops.get(at++).weight();
    }
    return plain(hops.get(at));
  }

  private static NextHop plain(NextHop hop) {
    return new NextHop(hop.interfaceName(), hop.gateway());
  }

  private @Nullable PacketEdit edit(
      PacketEdit.Hook hook,
      DataPacket packet,
      String ingress,
      int mark,
      @Nullable NextHop hop,
      boolean real,
      long now) {
    for (PacketEdit edit : state.edits()) {
      Set<Prefix> destinations = edit.destinations();
      if (edit.hook() == hook
          && (edit.ingress() == null || edit.ingress().equals(ingress))
          && (edit.egress() == null || (hop != null && edit.egress().equals(hop.interfaceName())))
          && (edit.nextHops() == null || edit.nextHops().contains(hop))
          && (edit.mark() == null || edit.mark() == mark)
          && (edit.dscp() == null || edit.dscp() == packet.dscp())
          && (destinations == null
              || destinations.stream().anyMatch(prefix -> prefix.contains(packet.destination())))
          && (edit.flow() == null || packet.belongsTo(edit.flow()))
          && withinLimit(edit, packet, real, now)
          && (edit.dscpBelow() == null || packet.dscp() < edit.dscpBelow())) {
        return edit;
      }
    }
    return null;
  }

  private boolean withinLimit(PacketEdit edit, DataPacket packet, boolean real, long now) {
    Rate limit = edit.limit();
    if (limit == null) {
      return true;
    }
    double nanosPerByte = 8.0 * Nanos.SECOND / limit.bitsPerSecond();
    long fullAt =
        Math.max(now, bucketsFullAt.getOrDefault(edit, now))
            + (long) (packet.size() * nanosPerByte);
    boolean within = fullAt - now <= Nanos.SECOND + PacketEdit.LIMIT_BURST_BYTES * nanosPerByte;
    if (within && real) {
      bucketsFullAt.put(edit, fullAt);
    }
    return within;
  }

  private static DataPacket edited(DataPacket packet, @Nullable PacketEdit edit) {
    Integer dscp = edit == null ? null : edit.setDscp();
    return dscp == null ? packet : packet.withDscp(dscp);
  }
}
