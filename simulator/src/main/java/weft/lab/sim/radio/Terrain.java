package weft.lab.sim.radio;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.core.net.Rate;
import weft.core.time.Nanos;
import weft.core.time.Scheduler;
import weft.lab.sim.scenario.Field;
import weft.lab.sim.scenario.Layout;
import weft.lab.sim.scenario.Point;
import weft.lab.sim.scenario.RadioSettings;

/** A field: where the nodes are, and therefore who receives, hears and disturbs whom. */
public final class Terrain implements Air.Interference {
  /**
   * A frame survives a signal 10 dB weaker, and power falls with distance to the fourth: 10^(1/4).
   */
  private static final double CAPTURE_RATIO = 1.778;

  private static final long STEP = 250 * Nanos.MILLISECOND;

  private final Field field;
  private final RadioSettings settings;
  private final List<Transceiver> radios;
  private final Point[] points;
  private final List<Walker> walkers = new ArrayList<>();

  private record Walker(int node, Deque<Point> way, @Nullable RandomGenerator roaming) {}

  public Terrain(Layout layout, Field field, List<Transceiver> radios) {
    this.field = field;
    this.settings = layout.scenario().radio();
    this.radios = radios;
    this.points = layout.places().stream().map(Field.Place::point).toArray(Point[]::new);
    SplittableRandom random = Layout.Chance.MOTION.of(layout.seed());
    for (int node = 0; node < points.length; node++) {
      List<Point> way = layout.places().get(node).way();
      boolean roams = node >= points.length - field.moving();
      if (roams || !way.isEmpty()) {
        walkers.add(new Walker(node, new ArrayDeque<>(way), roams ? random.split() : null));
      }
    }
    survey();
  }

  Point of(Transceiver radio) {
    return points[radio.node];
  }

  @Override
  public boolean spoils(Transceiver intruder, Transceiver sender, Transceiver receiver) {
    return of(intruder).distanceTo(of(receiver))
        <= CAPTURE_RATIO * of(sender).distanceTo(of(receiver));
  }

  /** Sets the moving nodes going, and calls back after each of their steps. */
  public void startMoving(Scheduler scheduler, Runnable moved) {
    if (!walkers.isEmpty()) {
      scheduler
          .timer(
              () -> {
                walkers.forEach(this::step);
                survey();
                moved.run();
                startMoving(scheduler, moved);
              })
          .after(STEP);
    }
  }

  private void step(Walker walker) {
    RandomGenerator roaming = walker.roaming();
    if (roaming != null && walker.way().isEmpty()) {
      walker.way().add(field.anywhere(roaming));
    }
    Point goal = walker.way().peek();
    if (goal != null) {
      points[walker.node()] =
          points[walker.node()].towards(goal, field.speed() * STEP / Nanos.SECOND);
      if (points[walker.node()].equals(goal)) {
        walker.way().remove();
      }
    }
  }

  private void survey() {
    for (Transceiver radio : radios) {
      Map<Address, Transceiver.Reach> reach = new LinkedHashMap<>();
      List<Transceiver> hearers = new ArrayList<>();
      for (Transceiver other : radios) {
        double metres = of(radio).distanceTo(of(other));
        if (metres <= settings.senseRange() && radio.sharesBand(other.port.channel())) {
          hearers.add(other);
          Rate rate = settings.rateAt(metres);
          if (rate != null
              && other.node != radio.node
              && Objects.equals(radio.port.channel(), other.port.channel())) {
            reach.put(
                other.device.address(), new Transceiver.Reach(other, rate, settings.loss(), 0));
          }
        }
      }
      radio.reach = reach;
      radio.hearers = hearers.toArray(Transceiver[]::new);
    }
  }
}
