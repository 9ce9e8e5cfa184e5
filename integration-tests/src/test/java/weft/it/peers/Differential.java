package weft.it.peers;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import weft.it.support.Needs;

/**
 * Runs each of many seeded sequences twice, side by side: with only a peer, and with Weft in some
 * of its places. That takes many minutes, so it is skipped unless {@code -Dweft.sequences=N} asks
 * for it. {@code -Dweft.first-seed} (1) and {@code -Dweft.side-by-side} (10 sequences) are
 * optional.
 */
public record Differential(Harm pure, Harm mixed) {
  /** Prints each step's harm, and returns the sums. */
  public static Differential run(Peer peer) {
    int count = Integer.getInteger("weft.sequences", 0);
    assumeTrue(count > 0, "-Dweft.sequences=30 runs the differential test");
    Needs.lab();
    long first = Long.getLong("weft.first-seed", 1);
    ExecutorService threads =
        Executors.newFixedThreadPool(2 * Integer.getInteger("weft.side-by-side", 10));
    try {
      List<CompletableFuture<Differential>> results = new ArrayList<>();
      for (long seed = first; seed < first + count; seed++) {
        Sequence sequence = Sequence.draw(seed, peer.changes());
        results.add(
            CompletableFuture.supplyAsync(() -> Trial.run(peer, sequence, false), threads)
                .thenCombine(
                    CompletableFuture.supplyAsync(() -> Trial.run(peer, sequence, true), threads),
                    (pure, mixed) -> report(sequence, pure, mixed)));
      }
      CompletableFuture.allOf(results.toArray(CompletableFuture<?>[]::new)).join();
      Differential sum =
          results.stream().map(CompletableFuture::join).reduce(Differential::plus).orElseThrow();
      System.out.println("Measured: pair-seconds over " + count + " sequences: " + sum);
      return sum;
    } finally {
      threads.shutdownNow();
    }
  }

  private static Differential report(Sequence sequence, List<Harm> pure, List<Harm> mixed) {
    StringBuilder text = new StringBuilder(sequence + "\n");
    Differential sum = new Differential(Harm.NONE, Harm.NONE);
    for (int i = 0; i < pure.size(); i++) {
      Differential step = new Differential(pure.get(i), mixed.get(i));
      text.append("  ").append(sequence.steps().get(i)).append(": ").append(step).append('\n');
      sum = sum.plus(step);
    }
    System.out.println(text + "  seed " + sequence.seed() + ": " + sum);
    return sum;
  }

  private Differential plus(Differential other) {
    return new Differential(pure.plus(other.pure), mixed.plus(other.mixed));
  }

  @Override
  public String toString() {
    return "pure " + pure + "; mixed " + mixed;
  }
}
