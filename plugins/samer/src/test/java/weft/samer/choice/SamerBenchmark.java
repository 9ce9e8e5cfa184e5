package weft.samer.choice;

import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import weft.core.forwarding.ForwardingState;
import weft.core.mode.MeshView;
import weft.samer.Networks;
import weft.samer.mesh.Plan;

/**
 * Both time scales on 500 nodes at the paper's density, with the daemon's compiler and collector.
 * The node is the one with the most links, which has the most candidates to choose from.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(
    value = 1,
    jvmArgs = {"-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"})
public class SamerBenchmark {
  private final SplittableRandom random = new SplittableRandom(6);
  private MeshView view;
  private Bench bench;

  @Setup
  public void build() {
    Networks net = Networks.likeThePaper(500, 50, 6);
    view = net.view(0);
    int busiest = 0;
    for (int node = 0; node < net.size(); node++) {
      if (view.graph().from(node).size() > view.graph().from(busiest).size()) {
        busiest = node;
      }
    }
    view = net.view(busiest);
    bench = new Bench(view);
  }

  /** From the advertised graph to the candidates for every destination. */
  @Benchmark
  public Plan slow() {
    return Plan.of(view, Networks.DEFAULTS, null);
  }

  /** From readings that are all new to the finished forwarding state. */
  @Benchmark
  public ForwardingState fast() {
    bench.send(bench.links.get(random.nextInt(bench.links.size())).hop());
    bench.tick(radio -> random.nextInt(101));
    return bench.state();
  }
}
