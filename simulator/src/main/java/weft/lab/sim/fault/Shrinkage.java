package weft.lab.sim.fault;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import weft.core.config.Catalog;

/**
 * Watches the routers' tables come back to the sizes in a fresh mesh, which starts as the afflicted
 * one has ended. Timers and queues come and go, so a table has leaked only if it never does.
 */
final class Shrinkage {
  /** The fresh mesh is looked at this often, and after its last look is taken to be steady. */
  private static final int FRESH_LOOKS = 2;

  private static final Duration FRESH_PAUSE = Duration.ofSeconds(6);

  private final Rig rig;
  private final Rig fresh;
  private final boolean withSlow;
  private final Map<String, Integer> excess;
  private Map<String, Integer> usual = Map.of();
  private int looks;

  /** {@code withSlow} takes in the tables that remember what is gone for up to an hour. */
  Shrinkage(Rig rig, long seed, Catalog catalog, boolean withSlow) {
    this.rig = rig;
    this.withSlow = withSlow;
    // A link that broke one way is still heard, believed and probed. No fresh node could match
    // that.
    for (Wire wire : rig.world.wires()) {
      if (!wire.works()) {
        wire.cutForth = true;
        wire.cutBack = true;
        rig.apply(wire);
      }
    }
    fresh = new Rig(rig.world, seed, catalog);
    excess = Inventory.of(rig, withSlow);
    rig.keepSampling();
  }

  /** The tables that have been too large at every call so far. */
  List<Finding> check() {
    if (looks++ < FRESH_LOOKS) {
      fresh.keepSampling();
      fresh.mesh.run(FRESH_PAUSE);
      usual = Inventory.of(fresh, withSlow);
    }
    Map<String, Integer> sizes = Inventory.of(rig, withSlow);
    excess.replaceAll((table, least) -> Math.min(least, sizes.getOrDefault(table, 0)));
    excess.entrySet().removeIf(table -> table.getValue() <= usual.getOrDefault(table.getKey(), 0));
    List<Finding> findings = new ArrayList<>();
    excess.forEach(
        (table, size) ->
            findings.add(
                new Finding(
                    Finding.Check.MEMORY,
                    table
                        + " has "
                        + size
                        + " entries, and "
                        + usual.getOrDefault(table, 0)
                        + " in a fresh mesh")));
    return findings;
  }
}
