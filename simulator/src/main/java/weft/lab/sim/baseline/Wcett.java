package weft.lab.sim.baseline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.ForwardingState;
import weft.core.graph.Arc;
import weft.core.graph.Destination;
import weft.core.graph.Graph;
import weft.core.graph.MinHeap;
import weft.core.mode.Forwarding;
import weft.core.mode.MeshView;
import weft.core.mode.Mode;
import weft.core.mode.ModeHost;
import weft.core.net.Address;
import weft.core.net.Channel;
import weft.core.net.Scope;
import weft.core.report.Refusal;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.core.time.Nanos;
import weft.core.time.Timer;

/**
 * WCETT (Draves, Padhye and Zill) = (1 − β) ΣETT + β max_j X_j with β = 0.5, where X_j is the ETT
 * spent on channel j. It is not isotonic, so the LIBRA paper routes it by distance vector: each
 * node extends only the one path that a neighbour has chosen. This computes that protocol's steady
 * state.
 */
final class Wcett implements Mode {
  /** A tree for each destination is dear, so changes are gathered for this long. */
  private static final long PAUSE = Nanos.SECOND;

  private final Timer compute;
  private Map<Scope, Exit> exits = Map.of();
  private @Nullable MeshView view;

  /** A first arc, in terms that outlast the graph. */
  private record Exit(Address neighbor, int radio) {
    static Exit of(Graph graph, Arc arc) {
      return new Exit(graph.vertex(arc.to()).id(), arc.fromRadio().id());
    }
  }

  /** A node's chosen path: its first arc, and its ETT by channel, in all and at most. */
  private record Label(@Nullable Arc first, Map<Channel, Long> spent, long sum, long most) {
    static final Label ARRIVED = new Label(null, Map.of(), 0, 0);

    long mostWith(@Nullable Channel channel, long ett) {
      return channel == null ? most : Math.max(most, spent.getOrDefault(channel, 0L) + ett);
    }
  }

  Wcett(ModeHost host) {
    compute =
        host.scheduler()
            .timer(
                () -> {
                  exits = exits(Objects.requireNonNull(view));
                  host.forwardingChanged();
                });
  }

  @Override
  public void meshChanged(MeshView changed) {
    view = changed;
    compute.within(PAUSE);
  }

  @Override
  public void contribute(Forwarding forwarding) {
    MeshView mesh = view;
    if (mesh != null) {
      Map<Exit, Arc> arcs = new HashMap<>();
      mesh.graph().from(mesh.self()).forEach(arc -> arcs.put(Exit.of(mesh.graph(), arc), arc));
      exits.forEach(
          (scope, exit) -> {
            Arc arc = arcs.get(exit);
            if (arc != null) {
              forwarding.route(ForwardingState.BASE, scope, arc);
            }
          });
    }
  }

  private static Map<Scope, Exit> exits(MeshView mesh) {
    Graph graph = mesh.graph();
    List<List<Arc>> into = new ArrayList<>();
    IntStream.range(0, graph.size()).forEach(node -> into.add(new ArrayList<>()));
    graph.arcs().forEach(arc -> into.get(arc.to()).add(arc));
    Map<Scope, Exit> exits = new HashMap<>();
    for (Destination destination : mesh.destinations()) {
      Arc first = firstArc(into, destination, mesh.self());
      if (first != null) {
        destination.scopes().forEach(scope -> exits.put(scope, Exit.of(graph, first)));
      }
    }
    return exits;
  }

  /** Grows the tree from the destination until it holds {@code self}. Costs are twice WCETT. */
  private static @Nullable Arc firstArc(List<List<Arc>> into, Destination destination, int self) {
    Label[] labels = new Label[into.size()];
    long[] costs = new long[into.size()];
    Arrays.fill(labels, Label.ARRIVED);
    Arrays.fill(costs, Long.MAX_VALUE);
    MinHeap heap = new MinHeap();
    for (int node : destination.nodes()) {
      costs[node] = 0;
      heap.add(node, 0);
    }
    while (!heap.isEmpty() && heap.leastCost() < costs[self]) {
      long reached = heap.leastCost();
      int node = heap.poll();
      Label label = labels[node];
      for (Arc arc : reached > costs[node] ? List.<Arc>of() : into.get(node)) {
        if (costs[arc.from()] <= reached) {
          continue;
        }
        long ett = arc.metrics().ettNanos();
        Channel channel = arc.channel();
        long most = label.mostWith(channel, ett);
        if (label.sum() + ett + most < costs[arc.from()]) {
          Map<Channel, Long> spent = new HashMap<>(label.spent());
          if (channel != null) {
            spent.merge(channel, ett, Long::sum);
          }
          labels[arc.from()] = new Label(arc, spent, label.sum() + ett, most);
          costs[arc.from()] = label.sum() + ett + most;
          heap.add(arc.from(), costs[arc.from()]);
        }
      }
    }
    return labels[self].first();
  }

  @Override
  public void explain(Address address, Request request, Report report) {
    throw Refusal.usage("a baseline explains nothing");
  }
}
