package weft.lab.bench;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import weft.core.net.Address;
import weft.core.report.Refusal;
import weft.core.wire.Layout;
import weft.core.wire.Quality;
import weft.core.wire.Tc;
import weft.lab.topology.Direction;
import weft.lab.topology.Link;
import weft.lab.topology.Topology;

/** Copies of a topology as the edges that olsrd nodes would advertise. */
final class FedMesh {
  private static final int FIRST_ADDRESS = Address.parse("10.96.0.1").toInt();

  private final Map<Address, List<Tc.Edge>> edges = new LinkedHashMap<>();
  private final List<Address> hubs = new ArrayList<>();

  FedMesh(Topology topology, int copies) {
    Map<String, Integer> numbers = new HashMap<>();
    topology.nodes().forEach(node -> numbers.put(node.name(), numbers.size()));
    for (int copy = 0; copy < copies; copy++) {
      int first = FIRST_ADDRESS + copy * numbers.size();
      Map<Address, List<Tc.Edge>> added = new LinkedHashMap<>();
      for (Link link : topology.links()) {
        Address from = Address.v4(first + numbers.getOrDefault(link.from(), 0));
        Address to = Address.v4(first + numbers.getOrDefault(link.to(), 0));
        add(added, from, to, link);
        add(added, to, from, link.seenFrom(link.to()));
      }
      if (added.isEmpty()) {
        throw Refusal.usage("the topology has no usable link; give another");
      }
      hubs.add(
          Collections.max(added.entrySet(), Comparator.comparingInt(node -> node.getValue().size()))
              .getKey());
      edges.putAll(added);
    }
  }

  private static void add(Map<Address, List<Tc.Edge>> edges, Address from, Address to, Link link) {
    Quality quality =
        new Quality(Layout.ETX_FF, delivery(link.backward()), delivery(link.forward()));
    if (quality.usable()) {
      List<Tc.Edge> own = edges.computeIfAbsent(from, absent -> new ArrayList<>());
      if (own.stream().noneMatch(edge -> edge.neighbor().equals(to))) {
        own.add(new Tc.Edge(to, quality));
      }
    }
  }

  private static int delivery(Direction way) {
    return (int) Math.round(255 * (1 - way.loss()));
  }

  Map<Address, List<Tc.Edge>> edges() {
    return edges;
  }

  /** The best-connected node of each copy, where the feeder joins it. */
  List<Address> hubs() {
    return hubs;
  }

  /** The nodes that can be reached from the hubs, the farthest last. */
  List<Address> reachable() {
    List<Address> order = new ArrayList<>();
    Set<Address> seen = new HashSet<>(hubs);
    Queue<Address> queue = new ArrayDeque<>(hubs);
    while (!queue.isEmpty()) {
      Address node = queue.remove();
      order.add(node);
      edges.getOrDefault(node, List.of()).stream()
          .map(Tc.Edge::neighbor)
          .filter(seen::add)
          .forEach(queue::add);
    }
    return order;
  }
}
