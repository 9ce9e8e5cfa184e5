package weft.lab.sim.run;

import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.LongConsumer;
import weft.core.config.Catalog;
import weft.core.net.Address;
import weft.core.report.Refusal;
import weft.core.virtual.VirtualNode;
import weft.lab.sim.optimum.Optimum;
import weft.lab.sim.scenario.Layout;
import weft.lab.sim.scenario.Scenario;
import weft.lab.sim.scenario.Variant;
import weft.lab.sim.traffic.Conversation;

/** One mode on one layout: the warm-up, and then each load in turn. */
final class Run {
  /** After each load, so that queues empty and no packet is counted as lost for being late. */
  private static final Duration DRAIN = Duration.ofSeconds(3);

  private static final Duration STEP = Duration.ofMillis(100);

  private final World world;
  private final Scenario scenario;
  private final Paths paths;
  private final boolean optimal;
  private final LongConsumer progress;

  /** {@code progress} is told the virtual nanoseconds as they pass. */
  public Run(Layout layout, Variant variant, Catalog catalog, LongConsumer progress) {
    this.world = new World(layout, variant, catalog);
    this.scenario = layout.scenario();
    this.paths = new Paths(world);
    this.optimal = variant.name().equals(Variant.OPTIMUM);
    this.progress = progress;
  }

  /** The virtual time that a run takes. */
  public static Duration length(Scenario scenario) {
    return scenario
        .warmUp()
        .plus(scenario.duration().plus(DRAIN).multipliedBy(scenario.loads().size()));
  }

  /** Throws a {@link Refusal} if a variant cannot be run on a scenario. */
  public static void check(Scenario scenario, Variant variant) {
    if (variant.name().equals(Variant.OPTIMUM)
        && scenario.flows().stream().anyMatch(flow -> flow.rate() == null)) {
      throw Refusal.usage(
          scenario.name()
              + ": the optimum needs to know every flow's rate; use UDP, or leave that mode out");
    }
  }

  /** One measurement for each of the scenario's loads. */
  public List<Measurement> measure() {
    Map<Figure, Double> warm = new EnumMap<>(Figure.class);
    if (!optimal) {
      world.startRouters();
    }
    if (!scenario.frozen()) {
      world.startPrimaryUsers();
    }
    if (optimal) {
      pass(scenario.warmUp(), () -> {});
    } else {
      warmUp(warm);
    }
    if (scenario.frozen()) {
      world.mesh.nodes().forEach(VirtualNode::kill);
      world.startPrimaryUsers();
    }
    world.startMoving();
    return scenario.loads().stream().map(load -> measure(load, warm)).toList();
  }

  private void warmUp(Map<Figure, Double> figures) {
    pass(
        scenario.warmUp(),
        () -> {
          if (!figures.containsKey(Figure.CONVERGENCE) && paths.converged()) {
            figures.put(Figure.CONVERGENCE, world.mesh.now() / 1e9);
          }
        });
    figures.put(Figure.REACHABLE, 100 * paths.reachable());
  }

  private Measurement measure(double load, Map<Figure, Double> warm) {
    SplittableRandom random = Layout.Chance.TRAFFIC.of(world.layout.seed());
    Optimum optimum = optimal ? new Optimum(world.radios, demands(load), random.split()) : null;
    if (optimum != null) {
      world.network.steer(optimum);
    }
    List<Conversation> flows = new ArrayList<>();
    SplittableRandom phases = Layout.Chance.TRAFFIC.of(world.layout.seed());
    for (int number = 0; number < world.layout.flows().size(); number++) {
      flows.add(new Conversation(world.layout, number, world.mesh, world.network));
      flows.get(number).start(load, phases);
    }
    AirMeter meter = new AirMeter(world);
    long expired = world.network.expired();
    pass(scenario.duration(), () -> {});
    Map<Figure, Double> figures = meter.read();
    figures.put(Figure.PHI, optimum == null ? paths.phi(load) : optimum.phi());
    pass(DRAIN, () -> {});
    figures.put(Figure.LOOPED, (double) (world.network.expired() - expired));
    figures.putAll(warm);
    return Measurement.of(flows, figures);
  }

  private List<Optimum.Demand> demands(double load) {
    Layout layout = world.layout;
    List<VirtualNode> nodes = world.mesh.nodes();
    Map<Address, Optimum.Demand> demands = new LinkedHashMap<>();
    for (int number = 0; number < layout.flows().size(); number++) {
      Layout.Ends flow = layout.flows().get(number);
      List<Integer> sinks =
          flow.to() == Layout.Ends.INTERNET ? layout.gateways() : List.of(flow.to());
      if (sinks.stream().anyMatch(sink -> paths.joined(flow.from(), sink))) {
        demands
            .computeIfAbsent(
                layout.destination(flow),
                address ->
                    new Optimum.Demand(
                        address, sinks.stream().map(nodes::get).toList(), new HashMap<>()))
            .mbit()
            .merge(nodes.get(flow.from()), paths.offeredBps(number, load) / 1e6, Double::sum);
      }
    }
    return List.copyOf(demands.values());
  }

  private void pass(Duration time, Runnable eachStep) {
    for (long left = time.toNanos(); left > 0; left -= STEP.toNanos()) {
      long step = Math.min(left, STEP.toNanos());
      world.mesh.run(Duration.ofNanos(step));
      eachStep.run();
      progress.accept(step);
    }
  }
}
