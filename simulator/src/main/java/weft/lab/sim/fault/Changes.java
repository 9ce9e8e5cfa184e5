package weft.lab.sim.fault;

import java.util.ArrayList;
import java.util.List;
import weft.core.net.Scope;
import weft.core.spectrum.Reading;

/** Draws changes in which nothing fails, and brings them about. */
final class Changes {
  private final Rig rig;
  private final World world;
  private final Dice dice;
  private final Story story;
  private final List<Runnable> kinds = new ArrayList<>();

  Changes(Rig rig, Dice dice, Story story, Bookings bookings) {
    this.rig = rig;
    this.world = rig.world;
    this.dice = dice;
    this.story = story;
    kinds.addAll(
        List.of(
            this::newLink,
            this::newLink,
            this::newCost,
            this::newCost,
            this::newCost,
            this::goodbye,
            this::busyChannel,
            this::announce));
    if (world.variants().stream().anyMatch(Variant::reserves)) {
      kinds.addAll(List.of(bookings::change, bookings::change, bookings::change));
    }
  }

  /** Keeps back some of the links that the mesh can do without, so that they can come later. */
  static void withholdLinks(World world, Dice dice) {
    for (Wire wire : world.wires().subList(world.sites().size() - 1, world.wires().size())) {
      wire.cutForth = dice.oneIn(2);
      wire.cutBack = wire.cutForth;
    }
  }

  void make() {
    dice.pick(kinds).run();
  }

  private void newLink() {
    List<Wire> absent = world.wires().stream().filter(wire -> wire.cutForth).toList();
    if (!absent.isEmpty()) {
      Wire wire = dice.pick(absent);
      story.tell(wire + " comes up");
      wire.cutForth = false;
      wire.cutBack = false;
      rig.apply(wire);
    }
  }

  private void newCost() {
    Port port = dice.pick(world.ports());
    port.changed =
        "cost-factor = %s, rate = \"%s Mbit/s\""
            .formatted(dice.pick(List.of(1, 1, 2, 3, 10, 40)), dice.between(2, 54));
    story.tell(port + " has " + port.changed);
    rig.apply(port.site);
  }

  private void goodbye() {
    Site site = dice.pick(world.sites());
    if (site.running && world.running().size() > 3) {
      story.tell(site + " says goodbye");
      site.running = false;
      rig.node(site).drainAndStop();
    }
  }

  private void busyChannel() {
    Port port = dice.pick(world.ports());
    story.tell(port + " has a busy channel");
    rig.report(port, new Reading.Busy(dice.upTo(1)), true);
  }

  private void announce() {
    Site site = dice.pick(world.sites());
    if (!world.offers().isEmpty()) {
      Scope scope = dice.pick(world.offers());
      story.tell(site + " announces " + scope);
      site.prefixes.add(scope);
      rig.apply(site);
    }
  }
}
