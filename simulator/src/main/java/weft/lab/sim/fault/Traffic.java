package weft.lab.sim.fault;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import weft.core.net.Scope;
import weft.core.time.Timer;
import weft.core.virtual.DataPacket;

/** A few flows at a time, which keep links probed, routes in use and loads advertised. */
final class Traffic {
  static final int PORT = 40_000;

  private static final int MAX_FLOWS = 3;
  private static final Duration INTERVAL = Duration.ofMillis(200);

  /** Each packet stands for a burst, so that a few a second load a link. */
  private static final int BURST_BYTES = 60_000;

  private final Rig rig;
  private final Story story;
  private final Map<Journey, Timer> flows = new LinkedHashMap<>();

  Traffic(Rig rig, Story story) {
    this.rig = rig;
    this.story = story;
  }

  void startAny(Dice dice) {
    Journey journey = Journey.of(dice.pick(rig.world.sites()), dice.pick(rig.world.targets()), 9);
    start(
        journey.from(),
        journey.target(),
        dice.oneIn(2) ? journey.packet().withSize(BURST_BYTES) : journey.packet());
  }

  /** Starts a flow, in place of the oldest if there are enough. */
  void start(Site from, Scope target, DataPacket packet) {
    Journey journey = new Journey(from, target, packet);
    if (flows.containsKey(journey)) {
      return;
    }
    if (flows.size() == MAX_FLOWS) {
      Objects.requireNonNull(flows.remove(journeys().get(0))).cancel();
    }
    story.tell("a flow starts " + journey);
    flows.put(journey, rig.mesh.stream(rig.node(from), packet, INTERVAL));
  }

  List<Journey> journeys() {
    return List.copyOf(flows.keySet());
  }

  void stop() {
    story.tell("the flows end");
    flows.values().forEach(Timer::cancel);
    flows.clear();
  }
}
