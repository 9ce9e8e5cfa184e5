package weft.lab.sim.run;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.core.config.Catalog;
import weft.core.report.Refusal;
import weft.core.report.Row;
import weft.core.time.Nanos;
import weft.core.virtual.DataPacket;
import weft.core.virtual.VirtualNode;
import weft.core.virtual.Walk;
import weft.lab.sim.scenario.Layout;
import weft.lab.sim.scenario.Variant;

/**
 * Silently cuts links under running flows in a restless mesh, and times how long each flow is
 * broken.
 */
public final class Cuts {
  /** A flow sends a packet this often, and its path is looked at as often. */
  private static final Duration TICK = Duration.ofMillis(20);

  /** Time for the routers to notice a flow, or to settle after a cut. */
  private static final long LEAD = Nanos.SECOND;

  /** A flow that is broken for longer counts with this time. */
  private static final long PATIENCE = 30 * Nanos.SECOND;

  /** Tries to find a flow over a link that can be cut, before there is taken to be none. */
  private static final int DRAWS = 2000;

  /** One flow at a time for so many nodes, so that cuts seldom meet on one detour. */
  private static final int NODES_PER_FLOW = 150;

  private final World world;
  private final Paths paths;
  private final SplittableRandom random;
  private final Consumer<String> story;
  private final Set<Churn.Pair> used = new HashSet<>();
  private final List<Long> outages = new ArrayList<>();

  /** One flow, and the link that is cut under it. */
  private static final class Trial {
    final VirtualNode from;
    final DataPacket packet;
    final Churn.Pair link;
    final long cutAt;
    boolean cut;

    Trial(VirtualNode from, DataPacket packet, Churn.Pair link, long cutAt) {
      this.from = from;
      this.packet = packet;
      this.link = link;
      this.cutAt = cutAt;
    }
  }

  /** {@code story} is told of each cut. */
  public Cuts(Layout layout, Variant variant, Catalog catalog, Consumer<String> story) {
    this.world = new World(layout, variant, catalog);
    this.paths = new Paths(world);
    this.random = Layout.Chance.TRAFFIC.of(layout.seed());
    this.story = story;
  }

  /** Cuts up to {@code count} different links, and puts the figures into a row. */
  public void run(int count, double flappingShare, Row row) {
    world.startRouters();
    Churn churn = new Churn(world, flappingShare, random.split());
    world.mesh.run(world.layout.scenario().warmUp());
    AirMeter meter = new AirMeter(world);
    long start = world.mesh.now();
    List<Trial> running = new ArrayList<>();
    boolean more = true;
    do {
      while (more && running.size() <= world.mesh.nodes().size() / NODES_PER_FLOW) {
        Trial trial = outages.size() + running.size() < count ? draw(churn) : null;
        more = trial != null;
        if (trial != null) {
          running.add(trial);
        }
      }
      running.forEach(trial -> world.network.send(trial.from, trial.packet, (node, hops) -> {}));
      world.mesh.run(TICK);
      running.removeIf(trial -> ended(trial, churn));
    } while (more || !running.isEmpty());
    if (outages.isEmpty()) {
      throw Refusal.failed(
          "no link in use has a detour, so no cut could heal; give a mesh with more links");
    }
    row.put("flappingLinks", churn.flapping()).put("cuts", outages.size());
    new Durations(outages).describe(row);
    Map<Figure, Double> air = meter.read();
    Stream.of(Figure.CONTROL, Figure.CONTROL_AIRTIME)
        .forEach(figure -> row.put(figure.key(), air.get(figure)));
    row.put("peakUtilisationPercent", air.get(Figure.PEAK))
        .seconds("measured", world.mesh.now() - start);
  }

  /** A flow whose path has no flapping link, so that only the cut breaks it. */
  private @Nullable Trial draw(Churn churn) {
    List<VirtualNode> nodes = world.mesh.nodes();
    for (int draw = 0; draw < DRAWS; draw++) {
      VirtualNode from = nodes.get(random.nextInt(nodes.size()));
      DataPacket packet =
          DataPacket.udp(
              from.address(), nodes.get(random.nextInt(nodes.size())).address(), 40_000, 9);
      List<Churn.Pair> path = path(from, packet, churn);
      Churn.Pair link = path.isEmpty() ? null : path.get(random.nextInt(path.size()));
      if (link != null
          && path.stream().noneMatch(Churn.Pair::flaps)
          && !used.contains(link)
          && churn.hasDetour(link)) {
        used.add(link);
        return new Trial(from, packet, link, world.mesh.now() + LEAD + random.nextLong(LEAD));
      }
    }
    return null;
  }

  private boolean ended(Trial trial, Churn churn) {
    long broken = world.mesh.now() - trial.cutAt;
    if (broken < 0) {
      return false;
    }
    List<Churn.Pair> path = path(trial.from, trial.packet, churn);
    if (!trial.cut) {
      trial.cut = path.contains(trial.link) && churn.hasDetour(trial.link);
      trial.link.setCut(trial.cut);
      return !trial.cut;
    }
    if (path.isEmpty() && broken < PATIENCE) {
      return false;
    }
    outages.add(broken);
    story.accept(
        String.format(
            Locale.ROOT,
            "%9.3f  %s heals after %.2f s",
            world.mesh.now() / 1e9,
            trial.link,
            broken / 1e9));
    trial.link.setCut(false);
    return true;
  }

  /** The links that a packet would take; none unless it would arrive. */
  private List<Churn.Pair> path(VirtualNode from, DataPacket packet, Churn churn) {
    List<Churn.Pair> path = new ArrayList<>();
    Walk.Outcome outcome =
        paths.follow(from, packet, (radio, reach) -> path.add(churn.between(radio, reach.to())));
    return outcome == Walk.Outcome.DELIVERED && path.stream().noneMatch(Churn.Pair::isCut)
        ? path
        : List.of();
  }
}
