package weft.samer.choice;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.TrafficSample;
import weft.core.graph.Arc;
import weft.core.mode.Forwarding;
import weft.core.mode.LocalLink;
import weft.core.mode.LocalRadio;
import weft.core.mode.MeshView;
import weft.core.net.Address;
import weft.core.time.Nanos;
import weft.samer.Networks;
import weft.samer.mesh.Plan;

/** One node's fast time scale, with readings made up by a test. Radio n is interface "rn". */
final class Bench {
  final List<LocalLink> links = new ArrayList<>();
  private final OwnTraffic traffic = new OwnTraffic();
  private final Map<NextHop, Long> sentBytes = new HashMap<>();
  private final MeshView view;
  private final Groups groups;
  private int lastGroup;
  private long now;

  Bench(MeshView view) {
    this.view = view;
    for (Arc arc : view.graph().from(view.self())) {
      Address neighbor = view.graph().vertex(arc.to()).id();
      int radio = arc.fromRadio().id();
      NextHop hop = new NextHop("r" + radio, neighbor);
      links.add(new LocalLink(neighbor, hop, radio, arc.toRadio().id(), arc.metrics()));
    }
    groups = new Groups(new Outlets(false, Map.of(), traffic, false), 1.25, () -> ++lastGroup);
    groups.adopt(Plan.of(view, Networks.DEFAULTS, null).routes());
  }

  /** 100 ms later, with each radio's busy percentage; says whether the forwarding changed. */
  boolean tick(IntUnaryOperator busyOfRadio) {
    now += 100 * Nanos.MILLISECOND;
    traffic.count(now, new TrafficSample(Map.of(), Map.copyOf(sentBytes), Map.of(), Set.of()));
    Map<Integer, LocalRadio> radios = new TreeMap<>();
    for (Arc arc : view.graph().from(view.self())) {
      radios.computeIfAbsent(
          arc.fromRadio().id(),
          id ->
              new LocalRadio(
                  "r" + id,
                  Address.ANY,
                  Address.BROADCAST,
                  1400,
                  arc.fromRadio().withBusyPercent(busyOfRadio.applyAsInt(id))));
    }
    groups.outlets().read(view, links, List.copyOf(radios.values()));
    return groups.choose(now);
  }

  void send(NextHop hop) {
    sentBytes.merge(hop, 1500L, Long::sum);
  }

  Groups groups() {
    return groups;
  }

  ForwardingState state() {
    Forwarding forwarding = new Forwarding(arc -> null);
    groups.contribute(forwarding);
    return forwarding.build(Set.of());
  }
}
