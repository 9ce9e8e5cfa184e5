package weft.libra;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import weft.core.net.Rate;
import weft.core.virtual.DataPacket;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;

/**
 * A ring of five goes from olsr to libra and rotates its key, node by node, under 100 pings a
 * second.
 */
class LiveChangeTest {
  private static final Duration PING = Duration.ofMillis(10);

  @Property(tries = 3, seed = "1", shrinking = ShrinkingMode.OFF)
  void noPingIsLostWhileEveryDaemonRuns(@ForAll long seed) {
    assertThat(new Change(seed).longestLoss(Duration.ZERO)).isZero();
  }

  /** The neighbours move on, and its kernel sends their packets back to them. */
  @Property(tries = 5, seed = "1", shrinking = ShrinkingMode.OFF)
  void aDaemonThatStallsInterruptsForNoLongerThanItStalls(@ForAll long seed) {
    Duration stall = Duration.ofMillis(1100);
    assertThat(new Change(seed).longestLoss(stall)).isLessThanOrEqualTo(stall.plus(PING));
  }

  private static final class Change {
    final VirtualMesh mesh;
    final SplittableRandom random;
    final List<VirtualNode> ring = new ArrayList<>();
    int lostInARow;
    int mostInARow;

    Change(long seed) {
      mesh = new VirtualMesh(seed);
      random = new SplittableRandom(seed);
      for (String name : List.of("a", "slow", "b", "d", "c")) {
        ring.add(
            mesh.node(name, settings("olsr", List.of(1)))
                .file("key1", "the secret of key number 1")
                .file("key2", "the secret of key number 2"));
      }
      for (int i = 0; i < 5; i++) {
        String channel = "channel = " + (36 + 4 * i);
        mesh.link(
                ring.get(i).radio("ch" + i, channel),
                ring.get((i + 1) % 5).radio("ch" + i, channel))
            .rate(Rate.mbit(i < 2 ? 2 : 50));
      }
    }

    static String settings(String mode, List<Integer> keys) {
      return "mode = "
          + mode
          + ", auth.keys = "
          + keys.stream().map(id -> "{ id = " + id + ", file = key" + id + " }").toList();
    }

    Duration longestLoss(Duration stall) {
      mesh.start().run(Duration.ofSeconds(3));
      for (List<Integer> keys : List.of(List.of(1), List.of(1, 2), List.of(2))) {
        for (int place : List.of(4, 0, 2, 1, 3)) {
          VirtualNode node = ring.get(place);
          node.reconfigure(settings("libra", keys));
          ping(Duration.ofMillis(random.nextInt(300)));
          node.pause();
          ping(stall);
          node.resume();
          ping(Duration.ofMillis(600));
        }
      }
      assertThat(mesh.walk(ring.get(0), ring.get(2).address()).names())
          .containsExactly("a", "c", "d", "b");
      return PING.multipliedBy(mostInARow);
    }

    void ping(Duration span) {
      VirtualNode a = ring.get(0);
      VirtualNode b = ring.get(2);
      for (long left = span.dividedBy(PING); left > 0; left--) {
        boolean answered =
            mesh.send(a, DataPacket.udp(a.address(), b.address(), 1, 2)).delivered()
                && mesh.send(b, DataPacket.udp(b.address(), a.address(), 2, 1)).delivered();
        lostInARow = answered ? 0 : lostInARow + 1;
        mostInARow = Math.max(mostInARow, lostInARow);
        mesh.run(PING);
      }
    }
  }
}
