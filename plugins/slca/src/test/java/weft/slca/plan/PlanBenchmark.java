package weft.slca.plan;

import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import weft.core.mode.MeshView;

/** A full computation, decoding included, with the compiler and collector that the daemon uses. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(
    value = 1,
    jvmArgsAppend = {"-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"})
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 5, time = 1)
public class PlanBenchmark {
  private static final int NODES = 200;
  private static final int LINKS = 800;
  private static final int RESERVATIONS = 100;

  /** Each has its own tree; 64 is the most that count. */
  @Param({"0", "64"})
  public int busyDestinations;

  private MeshView view;

  @Setup
  public void build() {
    Random random = new Random(1);
    Sketch mesh = Sketch.random(random, NODES, LINKS);
    for (int i = 0; i < RESERVATIONS; i++) {
      int from = random.nextInt(NODES);
      mesh.reserve(
          from,
          (from + 1 + random.nextInt(NODES - 1)) % NODES,
          1 + random.nextInt(8),
          random.nextInt(3));
    }
    for (int i = 0; i < 4 * busyDestinations; i++) {
      mesh.load(List.of(mesh.arcs.get(random.nextInt(2 * LINKS))), i / 4, i, 3);
    }
    view = mesh.view(0, mesh.reservations);
  }

  @Benchmark
  public Plan hundredReservationsOnTwoHundredNodes() {
    return new Plan(view, Sketch.board().read(view.graph(), 0), Sketch.POLICY);
  }
}
