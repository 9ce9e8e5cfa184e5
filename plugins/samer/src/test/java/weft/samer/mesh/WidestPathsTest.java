package weft.samer.mesh;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import weft.samer.Networks;

class WidestPathsTest {
  @Property(seed = "6", tries = 500)
  void equalExhaustiveSearch(
      @ForAll long seed,
      @ForAll @IntRange(min = 2, max = 9) int size,
      @ForAll @IntRange(min = 0, max = 9) int maxHops,
      @ForAll boolean avoidOne) {
    Networks net = Networks.hostile(size, 0.45, seed);
    LinkTable links = new LinkTable(net.graph(), false, false);
    for (int source = 0; source < size; source++) {
      int avoided = avoidOne ? (source + 1) % size : -1;
      long[] best = new long[size];
      search(net, source, Long.MAX_VALUE, maxHops, avoidOne ? 1 << avoided : 0, best);
      WidestPaths paths = new WidestPaths(links, source, maxHops, avoided);
      for (int target = 0; target < size; target++) {
        assertThat(paths.psaBps(List.of(target))).isEqualTo(best[target]);
      }
    }
  }

  /** Walks every simple path. */
  private static void search(Networks net, int at, long width, int left, int seen, long[] best) {
    best[at] = Math.max(best[at], width);
    for (int next = 0; left > 0 && next < net.size(); next++) {
      if (net.widthBps(at, next) > 0 && (seen & 1 << next) == 0) {
        search(net, next, Math.min(width, net.widthBps(at, next)), left - 1, seen | 1 << at, best);
      }
    }
  }

  @Test
  void eachFurtherHopMayBuyAWiderPath() {
    Networks net = new Networks(4).link(0, 3, 1).link(0, 1, 9).link(1, 3, 4);
    LinkTable links = new LinkTable(net.link(1, 2, 8).link(2, 3, 7).graph(), false, false);

    assertThat(List.of(1, 2, 3))
        .map(hops -> new WidestPaths(links, 0, hops, -1).psaBps(List.of(3)))
        .containsExactly(1_000_000L, 4_000_000L, 7_000_000L);
  }
}
