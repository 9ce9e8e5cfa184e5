package weft.lab.sim.fault;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.core.report.Refusal;
import weft.lab.topology.Link;
import weft.lab.topology.Node;
import weft.lab.topology.Topology;

/** Draws connected graphs: random ones, or pieces of a real mesh. */
final class Shapes {
  static final int FEWEST_NODES = 4;

  private final int mostNodes;
  private final Map<String, List<Link>> real = new HashMap<>();
  private final List<String> starts = new ArrayList<>();

  /** A link between two nodes' numbers; {@code real} if it is from a real mesh. */
  record Edge(int one, int other, @Nullable Link real) {}

  /** The first {@code nodes - 1} edges are a tree. */
  record Shape(int nodes, List<Edge> edges) {}

  Shapes(int mostNodes) {
    this.mostNodes = mostNodes;
  }

  Shapes(int mostNodes, Topology topology) {
    this(mostNodes);
    for (Link link : topology.links()) {
      for (String end : List.of(link.from(), link.to())) {
        real.computeIfAbsent(end, absent -> new ArrayList<>()).add(link.seenFrom(end));
      }
    }
    topology.nodes().stream()
        .map(Node::name)
        .filter(name -> piece(new Dice(0), name, FEWEST_NODES).nodes() == FEWEST_NODES)
        .forEach(starts::add);
    if (starts.isEmpty()) {
      throw Refusal.usage(
          "--topology has no " + FEWEST_NODES + " connected nodes; give a larger mesh");
    }
  }

  /** Small meshes are the most frequent, since a seed's time grows with the square of the nodes. */
  Shape draw(Dice dice) {
    double share = dice.upTo(1);
    int nodes =
        (int) (FEWEST_NODES * StrictMath.pow((mostNodes + 1.0) / FEWEST_NODES, share * share));
    return starts.isEmpty() ? random(dice, nodes) : piece(dice, dice.pick(starts), nodes);
  }

  /** One in three is long and thin, with few links to spare, so that detours are long. */
  private static Shape random(Dice dice, int nodes) {
    boolean thin = dice.oneIn(3);
    List<Edge> edges = new ArrayList<>();
    for (int node = 1; node < nodes; node++) {
      edges.add(new Edge(dice.between(thin ? Math.max(0, node - 2) : 0, node - 1), node, null));
    }
    for (int more = dice.between(1, thin ? 1 + nodes / 4 : nodes); more > 0; more--) {
      int one = dice.between(0, nodes - 1);
      edges.add(new Edge(one, (one + dice.between(1, nodes - 1)) % nodes, null));
    }
    return new Shape(nodes, edges);
  }

  /** Grows from a random node of the piece each time, so that one hub's leaves do not fill it. */
  private Shape piece(Dice dice, String start, int nodes) {
    List<String> names = new ArrayList<>(List.of(start));
    List<String> open = new ArrayList<>(names);
    List<Edge> edges = new ArrayList<>();
    while (names.size() < nodes && !open.isEmpty()) {
      String near = dice.pick(open);
      List<Link> outward =
          real.getOrDefault(near, List.of()).stream()
              .filter(link -> !names.contains(link.to()))
              .toList();
      if (outward.isEmpty()) {
        open.remove(near);
      } else {
        Link link = dice.pick(outward);
        edges.add(new Edge(names.indexOf(near), names.size(), link));
        names.add(link.to());
        open.add(link.to());
      }
    }
    for (int one = 0; one < names.size(); one++) {
      for (Link link : real.getOrDefault(names.get(one), List.of())) {
        Edge edge = new Edge(one, names.indexOf(link.to()), link);
        if (edge.other() > one && !edges.contains(edge)) {
          edges.add(edge);
        }
      }
    }
    return new Shape(names.size(), edges);
  }
}
