package weft.lab.sim.fault;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import weft.core.config.Catalog;
import weft.core.time.Nanos;
import weft.core.virtual.VirtualMesh;

/**
 * One seed: a mesh that changes, the same mesh with faults, and then each check in turn until one
 * finds something.
 */
final class Trial {
  /** Each seed that this divides waits until the routers have forgotten all that is gone. */
  static final int PATIENT_EVERY = 50;

  /** Each seed that this divides has interfaces without IPv4, if a mode can use them. */
  private static final int LINK_LOCAL_EVERY = 3;

  /** How long running flows may stay broken. A silent neighbour's hellos are valid for 32 s. */
  private static final Duration HEALING = Duration.ofSeconds(45);

  private static final Duration SETTLING = Duration.ofSeconds(45);
  private static final Duration FORGETTING = Duration.ofMinutes(2);

  /** An advertisement is valid for 20 minutes, and a lost on-demand route is kept for an hour. */
  private static final Duration FORGETTING_ALL = Duration.ofMinutes(65);

  private static final Duration FAREWELL = Duration.ofSeconds(2);
  private static final int MAX_EVENTS_A_SECOND = 4_000;

  /** Enough goodbyes to empty a small mesh. */
  private static final int MOST_STOPS = 6;

  /** Time for the links to come up, and for their first figures. */
  private static final Duration STARTING = Duration.ofSeconds(8);

  private final long seed;
  private final Catalog catalog;
  private final Dice dice;
  private final Supplier<World> worlds;
  private final World world;
  private final List<Loops> watches = new ArrayList<>();
  private final Consumer<String> lines;
  private long fingerprint;
  private long second;
  private int eventsThisSecond;

  /**
   * How a seed ended.
   *
   * @param fingerprint a hash of every datagram and its time, equal whenever the seed is replayed
   */
  record Outcome(List<Finding> findings, long fingerprint, int nodes, List<Loops.Loop> loops) {}

  private static final class Storm extends RuntimeException {}

  private Trial(String mode, long seed, Shapes shapes, Catalog catalog, Consumer<String> lines) {
    this.seed = seed;
    this.catalog = catalog;
    this.lines = lines;
    this.dice = new Dice(31 * seed + mode.hashCode());
    this.worlds = () -> draw(mode, seed, shapes, catalog);
    this.world = worlds.get();
  }

  private static World draw(String mode, long seed, Shapes shapes, Catalog catalog) {
    Dice dice = new Dice(-31 * seed - mode.hashCode());
    World world = World.draw(dice, shapes, Variant.of(mode, catalog), mode.equals(Variant.MIX));
    if (seed % LINK_LOCAL_EVERY == 0 && !world.variants().stream().allMatch(Variant::onDemand)) {
      world.dropIpv4(dice);
    }
    return world;
  }

  /** Runs a seed of a mode, or of {@link Variant#MIX}, and tells its story line by line. */
  static Outcome run(
      String mode, long seed, Shapes shapes, Catalog catalog, Consumer<String> lines) {
    Trial trial = new Trial(mode, seed, shapes, catalog, lines);
    List<Finding> findings;
    try {
      findings = trial.play();
    } catch (Storm storm) {
      findings =
          List.of(
              new Finding(
                  Finding.Check.STORM,
                  "over "
                      + MAX_EVENTS_A_SECOND
                      + " packets and route changes a node in second "
                      + trial.second));
    } catch (RuntimeException | StackOverflowError thrown) {
      Stream.of(thrown.getStackTrace()).limit(12).forEach(frame -> lines.accept("    at " + frame));
      findings = List.of(new Finding(Finding.Check.EXCEPTION, thrown.toString()));
    }
    return new Outcome(
        findings,
        trial.fingerprint,
        trial.world.sites().size(),
        trial.watches.stream().flatMap(loops -> loops.all().stream()).toList());
  }

  private List<Finding> play() {
    world.describe().forEach(lines);
    List<Finding> looped = change();
    lines.accept("The mesh starts afresh.");
    Rig rig = new Rig(world, seed, catalog);
    watch(rig.mesh);
    Story story = new Story(rig.mesh::now, lines);
    Traffic traffic = new Traffic(rig, story);
    Bookings bookings = new Bookings(rig, dice, story, traffic);
    Loops loops = new Loops(rig, story, Loops.Cause.FAILURE);
    watches.add(loops);
    afflict(rig, new Faults(rig, dice, story, bookings, loops), traffic);
    List<Supplier<List<Finding>>> stages =
        List.of(
            () -> heal(rig, traffic),
            () -> settle(rig, story),
            () -> forget(rig, bookings, story),
            () -> stop(rig, story),
            loops::check,
            () -> looped);
    for (Supplier<List<Finding>> stage : stages) {
      List<Finding> findings = stage.get();
      if (!findings.isEmpty()) {
        story.tell("a check fails");
        return findings;
      }
    }
    return List.of();
  }

  /** Changes that overlap, on lossless links. */
  private List<Finding> change() {
    World calm = worlds.get();
    Changes.withholdLinks(calm, dice);
    Rig rig = new Rig(calm, seed, catalog);
    watch(rig.mesh);
    Story story = new Story(rig.mesh::now, lines);
    Traffic traffic = new Traffic(rig, story);
    Changes changes = new Changes(rig, dice, story, new Bookings(rig, dice, story, traffic));
    rig.mesh.run(STARTING);
    Loops loops = new Loops(rig, story, Loops.Cause.CHANGE);
    watches.add(loops);
    for (int left = dice.between(10, 20); left > 0; left--) {
      if (dice.oneIn(4)) {
        traffic.startAny(dice);
      }
      changes.make();
      rig.mesh.run(dice.span(Duration.ofSeconds(3)));
    }
    rig.mesh.run(STARTING);
    return loops.check();
  }

  private void watch(VirtualMesh mesh) {
    mesh.onDatagram(
        (from, datagram) -> {
          fingerprint = 31 * (31 * fingerprint + mesh.now()) + datagram.payload().hashCode();
          countEvent(mesh);
        });
    mesh.onWalk(walk -> countEvent(mesh));
    mesh.onForwarding(node -> countEvent(mesh));
  }

  private void countEvent(VirtualMesh mesh) {
    eventsThisSecond = mesh.now() / Nanos.SECOND == second ? eventsThisSecond + 1 : 0;
    second = mesh.now() / Nanos.SECOND;
    if (eventsThisSecond > MAX_EVENTS_A_SECOND * world.sites().size()) {
      throw new Storm();
    }
  }

  private void afflict(Rig rig, Faults faults, Traffic traffic) {
    rig.mesh.run(Duration.ofMillis(dice.between(0, 25_000)));
    traffic.startAny(dice);
    for (int left = dice.between(5, 25); left > 0; left--) {
      if (dice.oneIn(4)) {
        traffic.startAny(dice);
      }
      faults.strike();
      // Now and then a lull lets links and holds run out.
      if (dice.oneIn(40)) {
        traffic.stop();
        rig.mesh.run(Duration.ofSeconds(dice.between(10, 70)));
      }
      rig.mesh.run(dice.span(Duration.ofSeconds(3)));
    }
    faults.end();
  }

  /** Traffic keeps state alive that would otherwise run out, so it goes on until it arrives. */
  private static List<Finding> heal(Rig rig, Traffic traffic) {
    List<Finding> findings = await(rig, HEALING, () -> new Reach(rig).check(traffic.journeys()));
    traffic.stop();
    return findings;
  }

  private static List<Finding> settle(Rig rig, Story story) {
    rig.mesh.run(SETTLING);
    story.tell("the mesh should have settled");
    Reach reach = new Reach(rig);
    List<Finding> findings = new ArrayList<>(reach.checkLinks());
    findings.addAll(Leftovers.check(rig));
    reach.search();
    findings.addAll(0, reach.check(reach.all()));
    return findings;
  }

  /** Compares the routers' tables with those of a mesh that starts as this one has ended. */
  private List<Finding> forget(Rig rig, Bookings bookings, Story story) {
    bookings.removeAll();
    boolean patient = seed % PATIENT_EVERY == 0;
    story.tell("the tables should shrink to those of a fresh mesh");
    Shrinkage shrinkage = new Shrinkage(rig, seed, catalog, patient);
    return await(
        rig,
        patient ? FORGETTING_ALL : FORGETTING,
        () -> Stream.concat(Leftovers.check(rig).stream(), shrinkage.check().stream()).toList());
  }

  /** Stops the nodes one by one. The others must drop each at once, down to empty tables. */
  private List<Finding> stop(Rig rig, Story story) {
    for (Site site : dice.shuffled(world.running()).stream().limit(MOST_STOPS).toList()) {
      story.tell(site + " stops for good");
      rig.node(site).stop();
      site.running = false;
      rig.mesh.run(FAREWELL);
      List<Finding> left = Leftovers.check(rig);
      if (!left.isEmpty()) {
        return left.stream()
            .map(
                finding ->
                    new Finding(
                        Finding.Check.STOP, "after " + site + " stopped, " + finding.text()))
            .toList();
      }
    }
    return List.of();
  }

  /** Looks ever less often until a check finds nothing, and else gives its last findings. */
  private static List<Finding> await(Rig rig, Duration limit, Supplier<List<Finding>> check) {
    long left = limit.toNanos();
    for (long pause = Nanos.SECOND; ; pause = Math.min(2 * pause, 4 * Nanos.MINUTE)) {
      rig.mesh.run(Duration.ofNanos(Math.min(pause, left)));
      left -= pause;
      List<Finding> findings = check.get();
      if (findings.isEmpty() || left <= 0) {
        return findings;
      }
    }
  }
}
