package weft.it.peers;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A small mesh and what happens to it, all drawn from one seed. Nodes are numbered from 0.
 *
 * @param weft the nodes that run Weft in the mixed mesh
 * @param gateways the nodes that announce the shared prefix at first
 */
public record Sequence(
    long seed, List<Edge> edges, Set<Integer> weft, Set<Integer> gateways, List<Step> steps) {
  public static final int NODES = 6;
  private static final int STEPS = 6;

  /** A radio link. */
  public record Edge(int a, int b) {}

  /** The kinds of change. */
  public enum Change {
    /** A link silently stops passing frames, or passes them again. */
    LINK,
    /** A node starts or stops announcing the shared prefix, and reloads. */
    PREFIX_BY_RELOAD,
    /** The same, with a restart in place of the reload. */
    PREFIX_BY_RESTART,
    RELOAD,
    RESTART,
    /** The daemon gets SIGKILL, and is started again halfway to the next step. */
    KILL,
    /** The same with SIGTERM. */
    STOP
  }

  /** A change of the node, or for a link of the edge, with this number. */
  public record Step(Change change, int subject) {}

  /** A ring with one or two chords, and two to four Weft nodes. */
  public static Sequence draw(long seed, List<Change> changes) {
    // Random's first values for neighbouring seeds are alike.
    Random random = new Random(new SplittableRandom(seed).nextLong());
    List<Edge> edges = new ArrayList<>();
    IntStream.range(0, NODES).forEach(node -> edges.add(new Edge(node, (node + 1) % NODES)));
    for (int from : some(random, NODES / 2, 1 + random.nextInt(2))) {
      edges.add(new Edge(from, from + 2 + random.nextInt(2)));
    }
    Set<Integer> weft = Set.copyOf(some(random, NODES, 2 + random.nextInt(3)));
    List<Integer> gateways = some(random, NODES, 2);
    List<Step> steps = new ArrayList<>();
    List<Integer> restless = some(random, edges.size(), 2);
    while (steps.size() < STEPS) {
      Change change = changes.get(random.nextInt(changes.size()));
      // Few subjects take the changes that toggle, so that many of them are undone again.
      int subject =
          switch (change) {
            case LINK -> restless.get(random.nextInt(restless.size()));
            case PREFIX_BY_RELOAD, PREFIX_BY_RESTART -> gateways.get(random.nextInt(2));
            default -> random.nextInt(NODES);
          };
      steps.add(new Step(change, subject));
    }
    return new Sequence(seed, edges, weft, Set.copyOf(gateways), steps);
  }

  private static List<Integer> some(Random random, int bound, int count) {
    List<Integer> all = new ArrayList<>(IntStream.range(0, bound).boxed().toList());
    Collections.shuffle(all, random);
    return all.subList(0, count);
  }
}
