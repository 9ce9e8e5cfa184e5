package weft.samer.mesh;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.core.graph.Graph;
import weft.samer.Networks;
import weft.samer.choice.Choice;

/** Every node computes its candidates by itself, and the test puts them together. */
class LoopFreedomTest {
  private static final int FAR = 1000;

  @Property(seed = "6", tries = 300)
  void noChoiceLoopsWhateverIsAdvertisedAndSet(
      @ForAll long seed,
      @ForAll @IntRange(min = 3, max = 24) int size,
      @ForAll @IntRange(min = 1, max = 8) int maxHops) {
    Networks net = Networks.hostile(size, 3.5 / size, seed);
    SplittableRandom random = new SplittableRandom(seed);
    List<CandidateMesh> nodes =
        nodes(
            net,
            node ->
                new Bounds(
                    maxHops,
                    random.nextDouble(1, 9),
                    random.nextDouble(1.05, 2),
                    false,
                    random.nextBoolean()));
    int[][] hops = leastHops(net);
    for (int round = 0; round < size; round++) {
      List<Integer> announcers =
          random.ints(1 + round % 3, 0, size).distinct().sorted().boxed().toList();
      assertAllArrive(candidates(nodes, announcers), announcers, hops);
      List<List<Candidate>> loyal = nodes.stream().map(n -> n.towards(announcers, true)).toList();
      assertAllArrive(loyal, announcers, hops);
      for (int node = 0; node < size; node++) {
        assertThat(ends(loyal, node).distinct()).hasSize(1);
      }
    }
  }

  @ParameterizedTest(name = "blocks up to {0}% busy")
  @ValueSource(ints = {0, 50, 90})
  void thePapersNetworksGetShortWidePathsWithoutLoops(int mostBusy) {
    Choice choice = new Choice(Candidate::linkBps, Networks.DEFAULTS.sidestepGain());
    Tally best = new Tally();
    Tally any = new Tally();
    for (int seed = 1; seed <= 20; seed++) {
      Networks net = Networks.likeThePaper(52, mostBusy, seed);
      SplittableRandom random = new SplittableRandom(seed);
      List<CandidateMesh> nodes = nodes(net, node -> Networks.DEFAULTS);
      int[][] hops = leastHops(net);
      long[][] widest = widest(net);
      for (int to = 0; to < net.size(); to++) {
        List<List<Candidate>> candidates = candidates(nodes, List.of(to));
        assertAllArrive(candidates, List.of(to), hops);
        for (int from = 0; from < net.size(); from++) {
          if (from != to && hops[from][to] < FAR) {
            Ideal ideal = new Ideal(from, hops[from][to], widest[from][to]);
            best.walk(net, candidates, ideal, all -> choice.among(all, null));
            any.walk(net, candidates, ideal, all -> all.get(random.nextInt(all.size())));
          }
        }
      }
    }
    System.out.printf("up to %d%% busy: chosen %s; at random %s%n", mostBusy, best, any);
    assertThat(best.pairs).isGreaterThan(40_000);
    assertThat(best.extraHops / best.pairs).isLessThanOrEqualTo(0.5);
    assertThat(best.widthShare / best.pairs).isGreaterThanOrEqualTo(0.9);
    assertThat(any.extraHops / any.pairs).isLessThanOrEqualTo(0.5);
  }

  /** Where each possible path from a node ends. */
  private static IntStream ends(List<List<Candidate>> candidates, int node) {
    return candidates.get(node).isEmpty()
        ? IntStream.of(node)
        : candidates.get(node).stream().flatMapToInt(next -> ends(candidates, next.node()));
  }

  private record Ideal(int from, int hops, long widthBps) {}

  private static final class Tally {
    int pairs;
    double extraHops;
    double widthShare;

    void walk(
        Networks net,
        List<List<Candidate>> candidates,
        Ideal ideal,
        Function<List<Candidate>, Candidate> pick) {
      long width = Long.MAX_VALUE;
      int hops = 0;
      for (int at = ideal.from(); !candidates.get(at).isEmpty(); hops++) {
        int next = pick.apply(candidates.get(at)).node();
        width = Math.min(width, net.widthBps(at, next));
        at = next;
      }
      pairs++;
      extraHops += hops - ideal.hops();
      widthShare += (double) width / ideal.widthBps();
    }

    @Override
    public String toString() {
      return "%d paths, +%.2f hops, %.1f%% of the widest"
          .formatted(pairs, extraHops / pairs, 100 * widthShare / pairs);
    }
  }

  private static List<CandidateMesh> nodes(Networks net, Function<Integer, Bounds> bounds) {
    Graph graph = net.graph();
    LinkTable links = new LinkTable(graph, false, bounds.apply(0).sharedAir());
    return IntStream.range(0, net.size())
        .mapToObj(node -> new CandidateMesh(graph, links, node, bounds.apply(node)))
        .toList();
  }

  private static List<List<Candidate>> candidates(List<CandidateMesh> nodes, List<Integer> to) {
    return nodes.stream().map(node -> node.towards(to)).toList();
  }

  /** A node is safe once it has candidates and all of them are safe; that covers every choice. */
  private static void assertAllArrive(
      List<List<Candidate>> candidates, List<Integer> announcers, int[][] hops) {
    BitSet safe = new BitSet();
    announcers.forEach(safe::set);
    for (int known = 0; known < safe.cardinality(); ) {
      known = safe.cardinality();
      for (int node = 0; node < candidates.size(); node++) {
        List<Candidate> own = candidates.get(node);
        if (!own.isEmpty() && own.stream().allMatch(candidate -> safe.get(candidate.node()))) {
          safe.set(node);
        }
      }
    }
    List<Integer> connected = new ArrayList<>();
    for (int node = 0; node < candidates.size(); node++) {
      int[] fromNode = hops[node];
      if (announcers.stream().anyMatch(announcer -> fromNode[announcer] < FAR)) {
        connected.add(node);
      }
    }
    assertThat(safe.stream().boxed().toList()).isEqualTo(connected);
    assertThat(announcers).allMatch(announcer -> candidates.get(announcer).isEmpty());
  }

  /** Floyd and Warshall's method. */
  private static int[][] leastHops(Networks net) {
    int[][] hops = new int[net.size()][net.size()];
    for (int a = 0; a < net.size(); a++) {
      for (int b = 0; b < net.size(); b++) {
        hops[a][b] = a == b ? 0 : net.widthBps(a, b) > 0 ? 1 : FAR;
      }
    }
    for (int via = 0; via < net.size(); via++) {
      for (int[] from : hops) {
        for (int b = 0; b < net.size(); b++) {
          from[b] = Math.min(from[b], from[via] + hops[via][b]);
        }
      }
    }
    return hops;
  }

  private static long[][] widest(Networks net) {
    long[][] widths = new long[net.size()][net.size()];
    for (int a = 0; a < net.size(); a++) {
      for (int b = 0; b < net.size(); b++) {
        widths[a][b] = net.widthBps(a, b);
      }
    }
    for (int via = 0; via < net.size(); via++) {
      for (long[] from : widths) {
        for (int b = 0; b < net.size(); b++) {
          from[b] = Math.max(from[b], Math.min(from[via], widths[via][b]));
        }
      }
    }
    return widths;
  }
}
