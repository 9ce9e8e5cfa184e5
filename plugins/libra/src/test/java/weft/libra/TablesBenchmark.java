package weft.libra;

import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import weft.core.forwarding.ForwardingState;
import weft.core.mode.Forwarding;
import weft.core.mode.MeshView;
import weft.core.mode.Mode;

/** From a changed graph of 1,000 nodes with three radios each to all of one node's tables. */
@State(Scope.Thread)
@BenchmarkMode(org.openjdk.jmh.annotations.Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(value = 1, jvmArgsAppend = "-XX:+UseSerialGC")
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
public class TablesBenchmark {
  private static final int NODES = 1000;

  @Param({"off", "on"})
  public String twoHop;

  /** How many channels the radios are spread over; with three, every neighbour has three links. */
  @Param({"3", "6"})
  public int channels;

  private Domain domain;
  private MeshView view;
  private Mode mode;

  /** Maven runs this only when the class is named with -Dtest. */
  @Test
  void run() throws RunnerException {
    new Runner(new OptionsBuilder().include(getClass().getName()).shouldFailOnError(true).build())
        .run();
  }

  @Setup
  public void draw() {
    Sketch sketch =
        RandomSketches.field(new Random(1), NODES, RandomSketches.APART.subList(0, channels));
    domain = new Domain(sketch, "two-hop = " + twoHop);
    view = domain.view(0);
    mode = domain.start(0);
    ForwardingState state = allTables();
    if (state.routes(3).size() < NODES * 0.99) {
      throw new IllegalStateException("the node lacks a radio, or reaches too few others");
    }
  }

  @Benchmark
  public ForwardingState allTables() {
    mode.meshChanged(view);
    Forwarding forwarding = domain.emptyForwarding();
    mode.contribute(forwarding);
    return forwarding.build(Set.of());
  }
}
