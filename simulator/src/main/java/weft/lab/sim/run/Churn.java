package weft.lab.sim.run;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.lab.sim.radio.Transceiver;
import weft.lab.sim.scenario.Layout;
import weft.lab.sim.scenario.Parts;

/** Keeps a mesh of written links restless: some links flap, and the loss of all drifts. */
final class Churn {
  /** The mean of a flapping link's times up and down, long enough for an idle one to be missed. */
  private static final long FLAP = 20 * Nanos.SECOND;

  private static final long DRIFT_STEP = 5 * Nanos.SECOND;

  /** How far a link's delivery wanders from its published one, as a share of that. */
  private static final double DRIFT = 0.15;

  private final World world;
  private final SplittableRandom random;
  private final List<Pair> pairs = new ArrayList<>();
  private final Map<Set<Transceiver>, Pair> byEnds = new HashMap<>();

  /** Both directions of one link. */
  static final class Pair {
    private final List<Transceiver> ends;
    private final double[] published = new double[2];
    private final double[] drift = new double[2];
    private boolean flaps;
    private boolean cut;

    private Pair(Transceiver one, Transceiver other) {
      ends = List.of(one, other);
      for (int way = 0; way < 2; way++) {
        published[way] =
            Objects.requireNonNull(ends.get(way).reach().get(ends.get(1 - way).device().address()))
                .loss();
      }
    }

    boolean flaps() {
      return flaps;
    }

    boolean isCut() {
      return cut;
    }

    void setCut(boolean on) {
      cut = on;
      for (int way = 0; way < 2; way++) {
        ends.get(way).setLoss(ends.get(1 - way), cut ? 1 : loss(way));
      }
    }

    private double loss(int way) {
      return Math.max(0, 1 - (1 - published[way]) * (1 + drift[way]));
    }

    private boolean sound() {
      return !cut && !flaps && Math.max(published[0], published[1]) <= Layout.SOUND_LOSS;
    }

    @Override
    public String toString() {
      return "%s - %s, with %d%% and %d%% loss"
          .formatted(
              ends.get(0).device(),
              ends.get(1).device(),
              Math.round(100 * loss(0)),
              Math.round(100 * loss(1)));
    }
  }

  Churn(World world, double flappingShare, SplittableRandom random) {
    this.world = world;
    this.random = random;
    for (Transceiver radio : world.radios) {
      for (Transceiver.Reach reach : radio.reach().values()) {
        if (radio.node() < reach.to().node()) {
          Pair pair = new Pair(radio, reach.to());
          pairs.add(pair);
          byEnds.put(Set.of(radio, reach.to()), pair);
        }
      }
    }
    random
        .ints(0, Math.max(1, pairs.size()))
        .distinct()
        .limit(Math.round(flappingShare * pairs.size()))
        .forEach(index -> flap(pairs.get(index)));
    drift();
  }

  Pair between(Transceiver one, Transceiver other) {
    return Objects.requireNonNull(byEnds.get(Set.of(one, other)));
  }

  long flapping() {
    return pairs.stream().filter(Pair::flaps).count();
  }

  /** Whether a link's ends are joined without it, by links that are sound and do not flap. */
  boolean hasDetour(Pair link) {
    Parts parts = new Parts(world.mesh.nodes().size());
    pairs.stream()
        .filter(pair -> pair.sound() && !pair.equals(link))
        .forEach(pair -> parts.join(pair.ends.get(0).node(), pair.ends.get(1).node()));
    return parts.joined(link.ends.get(0).node(), link.ends.get(1).node());
  }

  private void flap(Pair pair) {
    pair.flaps = true;
    Timer timer =
        world
            .mesh
            .scheduler()
            .timer(
                () -> {
                  pair.setCut(!pair.cut);
                  flap(pair);
                });
    timer.after((long) (FLAP * random.nextExponential()));
  }

  private void drift() {
    for (Pair pair : pairs) {
      for (int way = 0; way < 2; way++) {
        pair.drift[way] =
            Math.max(
                -DRIFT, Math.min(DRIFT, pair.drift[way] + random.nextDouble(-DRIFT, DRIFT) / 2));
      }
      pair.setCut(pair.cut);
    }
    world.mesh.scheduler().timer(this::drift).after(DRIFT_STEP);
  }
}
