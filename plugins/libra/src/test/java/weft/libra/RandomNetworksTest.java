package weft.libra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;
import org.junit.jupiter.api.Test;
import weft.core.forwarding.PacketEdit;
import weft.core.graph.Arc;
import weft.core.graph.Destination;
import weft.core.net.Address;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.core.report.Row;

/** Every node computes alone; packets then follow the tables, and are priced by the paper. */
class RandomNetworksTest {
  private static final double ROUNDING = 1e-4;
  private static final List<Integer> MANY_RATES = IntStream.range(12, 55).boxed().toList();

  enum Form {
    ONE_HOP(false, false),
    TWO_HOP(true, false),
    ONE_HOP_SHARED(false, true),
    TWO_HOP_SHARED(true, true);

    final boolean twoHop;
    final boolean shared;

    Form(boolean twoHop, boolean shared) {
      this.twoHop = twoHop;
      this.shared = shared;
    }

    Domain run(Sketch sketch, Random random, String weights) {
      for (String node : sketch.names()) {
        if (shared && random.nextBoolean()) {
          sketch.share(node, "ch1", "ch6");
        }
      }
      return new Domain(sketch, weights + "\ntwo-hop = " + twoHop);
    }
  }

  @StatisticsReport(onFailureOnly = true)
  @Property(tries = 400, seed = "1")
  void costsEqualExhaustiveSearch(@ForAll long seed, @ForAll Form form) {
    Random random = new Random(seed);
    int nodes = 4 + random.nextInt(6);
    double wired = random.nextBoolean() ? 0 : 0.1;
    Sketch sketch = RandomSketches.tangle(random, nodes, List.of(1, 6, 11), MANY_RATES, wired);
    sketch.announce("0.0.0.0/0", "n1", "n" + (nodes - 1));
    Domain domain = form.run(sketch, random, PaperMic.WEIGHTS);
    PaperMic paper = new PaperMic(domain.graph(), form.twoHop);
    for (int source = 0; source < nodes; source++) {
      for (Destination to : sketch.destinations()) {
        double cost = paper.of(domain.send(source, PacketEdit.LOCAL, address(to), 0).arcs());
        double least = paper.least(source, to.nodes(), 1);
        boolean equal = Math.abs(cost - least) < ROUNDING;
        Statistics.collect(equal);
        if (!equal) {
          // Only a cheaper walk with a cycle, which is cut, may keep a packet from the best path.
          assertThat(paper.least(source, to.nodes(), 2)).isLessThan(least);
        }
      }
    }
    Statistics.coverage(checker -> checker.check(true).percentage(share -> share > 99));
  }

  /** Dear weights, cables and equal rates make cycles pay and walks tie. */
  @Property(tries = 250, seed = "2")
  void noPacketVisitsANodeTwiceAndEachKeepsItsDscp(@ForAll long seed, @ForAll Form form) {
    Random random = new Random(seed);
    int nodes = 5 + random.nextInt(10);
    List<Integer> rates = random.nextBoolean() ? List.of(54) : List.of(27, 54);
    List<Integer> channels = random.nextBoolean() ? List.of(1, 6, 11) : List.of(1, 3, 6, 36);
    Sketch sketch = RandomSketches.tangle(random, nodes, channels, rates, random.nextDouble() / 4);
    sketch.announce("0.0.0.0/0", "n0", "n" + (nodes - 1)).announce("fd00::/64", "n2", "n4");
    sketch.announce("10.0.0.0/8", "n3");
    Domain domain = form.run(sketch, random, "w2 = " + List.of(0.5, 5, 50).get(random.nextInt(3)));
    for (int source = 0; source < nodes; source++) {
      List<String> ingresses = new ArrayList<>(sketch.radios(source).keySet());
      ingresses.add(PacketEdit.LOCAL);
      for (Destination to : sketch.destinations()) {
        for (String ingress : ingresses) {
          int dscp = List.of(0, 0, 46, 3, 7).get(random.nextInt(5));
          Domain.Trip trip = domain.send(source, ingress, address(to), dscp);
          List<Integer> visited = new ArrayList<>(List.of(source));
          trip.arcs().forEach(arc -> visited.add(arc.to()));
          assertThat(visited).doesNotHaveDuplicates();
          if (!form.twoHop || dscp == 0 || dscp == 46) {
            assertThat(trip.dscp()).isEqualTo(dscp);
          }
        }
      }
    }
  }

  @Property(tries = 60, seed = "3")
  void aPacketWithItsOwnDscpFollowsTheOneHopFormEndToEnd(@ForAll long seed) {
    Sketch sketch = RandomSketches.tangle(new Random(seed), 9, List.of(1, 6, 11), MANY_RATES, 0.1);
    Domain oneHop = new Domain(sketch, "");
    Domain twoHop = new Domain(sketch, "two-hop = on");
    for (Destination to : sketch.destinations()) {
      for (int dscp : List.of(46, 3, 7)) {
        assertThat(twoHop.send(0, PacketEdit.LOCAL, address(to), dscp).arcs())
            .isEqualTo(oneHop.send(0, PacketEdit.LOCAL, address(to), dscp).arcs());
      }
    }
  }

  @Property(tries = 150, seed = "4")
  void explainGivesTheWayThatPacketsTake(@ForAll long seed, @ForAll Form form) {
    Random random = new Random(seed);
    Sketch sketch = RandomSketches.tangle(random, 14, List.of(1, 6, 11), List.of(27, 54), 0.15);
    Domain domain = form.run(sketch, random, PaperMic.WEIGHTS);
    for (int to = 1; to < 14; to++) {
      List<Arc> taken = domain.send(0, PacketEdit.LOCAL, Sketch.address(to), 0).arcs();
      Report report = domain.explain(0, Sketch.address(to), Request.of("explain"));
      List<Row> path = report.table("path");
      assertThat(path.stream().map(row -> row.get("to") + " " + row.get("channel")))
          .isEqualTo(taken.stream().map(a -> Sketch.address(a.to()) + " " + a.channel()).toList());
      PaperMic paper = new PaperMic(domain.graph(), "T2+".equals(report.facts().get("table")));
      if (taken.stream().anyMatch(Arc::wireless)) {
        assertThat((Double) report.facts().get("cost"))
            .isCloseTo(paper.of(taken), within(ROUNDING));
      }
    }
  }

  @Test
  void interferersAreCountedRightInAMeshOfSeveralBlocks() {
    Sketch sketch = RandomSketches.field(new Random(5), 1100, List.of(1, 3, 6, 9, 36, 40));
    Mic mic = new Mic(sketch.graph(), Domain.settings("").weights());
    PaperMic paper = new PaperMic(sketch.graph(), false);
    assertThat(mic.ports().arcCount()).isGreaterThan(10_000);
    for (int arc = 0; arc < mic.ports().arcCount(); arc += 7) {
      assertThat(mic.interferers(arc)).isEqualTo(paper.interferers(mic.ports().arc(arc)));
    }
  }

  private static Address address(Destination destination) {
    return destination.scopes().get(0).destination().network();
  }
}
