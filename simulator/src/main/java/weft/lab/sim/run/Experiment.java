package weft.lab.sim.run;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.LongConsumer;
import weft.core.config.Catalog;
import weft.core.report.Refusal;
import weft.lab.sim.scenario.Layout;
import weft.lab.sim.scenario.Scenario;
import weft.lab.sim.scenario.Variant;

/** A scenario's modes and seeds, run side by side. The outcome does not depend on the threads. */
public final class Experiment {
  /** What each router needs for each node and link of the mesh, with room for the collector. */
  private static final long BYTES_PER_ENTRY = 1200;

  private final Scenario scenario;
  private final List<Variant> variants;
  private final List<Long> seeds;
  private final Catalog catalog;
  private final Layout sample;

  /** Refuses at once what cannot be run. No {@code modes} stands for the scenario's own. */
  public Experiment(Scenario scenario, List<String> modes, List<Long> seeds, Catalog catalog) {
    this.scenario = scenario;
    this.seeds = seeds;
    this.catalog = catalog;
    try {
      variants =
          (modes.isEmpty() ? scenario.modes() : modes)
              .stream().map(mode -> Variant.named(mode, scenario.variants())).distinct().toList();
    } catch (IllegalArgumentException unknown) {
      throw Refusal.usage("--mode: " + unknown.getMessage());
    }
    variants.forEach(variant -> Run.check(scenario, variant));
    sample = Layout.draw(scenario, seeds.get(0));
  }

  /** The virtual time of all its runs. */
  public Duration length() {
    return Run.length(scenario).multipliedBy((long) variants.size() * seeds.size());
  }

  /**
   * Uses up to {@code jobs} threads, which all tell {@code progress} of their virtual nanoseconds.
   */
  public Outcome run(int jobs, LongConsumer progress) {
    long entries = (long) sample.topology().nodes().size() + sample.topology().links().size();
    long fitting =
        Runtime.getRuntime().maxMemory() / (BYTES_PER_ENTRY * entries * scenario.nodeCount());
    ExecutorService threads =
        Executors.newFixedThreadPool(
            (int) Math.max(1, Math.min(jobs, fitting)), Experiment::background);
    try {
      List<Future<List<Measurement>>> runs = new ArrayList<>();
      for (long seed : seeds) {
        for (Variant variant : variants) {
          runs.add(
              threads.submit(
                  () ->
                      new Run(Layout.draw(scenario, seed), variant, catalog, progress).measure()));
        }
      }
      return gather(runs.stream().map(Experiment::await).toList());
    } finally {
      threads.shutdownNow();
    }
  }

  /** A run that has lost its purpose must not keep the program alive. */
  private static Thread background(Runnable work) {
    Thread thread = new Thread(work, "simulation");
    thread.setDaemon(true);
    return thread;
  }

  private Outcome gather(List<List<Measurement>> runs) {
    List<Outcome.Case> cases = new ArrayList<>();
    for (int load = 0; load < scenario.loads().size(); load++) {
      for (int mode = 0; mode < variants.size(); mode++) {
        List<Measurement> bySeed = new ArrayList<>();
        for (int run = mode; run < runs.size(); run += variants.size()) {
          bySeed.add(runs.get(run).get(load));
        }
        cases.add(new Outcome.Case(variants.get(mode).name(), scenario.loads().get(load), bySeed));
      }
    }
    return new Outcome(scenario, sample, variants.stream().map(Variant::name).toList(), cases);
  }

  private static <T> T await(Future<T> run) {
    try {
      return run.get();
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
      throw Refusal.failed("the simulation was interrupted");
    } catch (ExecutionException failure) {
      if (failure.getCause() instanceof OutOfMemoryError) {
        throw Refusal.failed(
            "the mesh does not fit into memory; allow more, as in WEFT_JAVA_OPTS=-Xmx8g, or set"
                + " --jobs 1");
      }
      throw failure.getCause() instanceof RuntimeException trouble
          ? trouble
          : new IllegalStateException(failure);
    }
  }
}
