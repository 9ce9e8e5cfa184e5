package weft.lab.sim.fault;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.core.settings.Values;
import weft.core.virtual.DataPacket;
import weft.core.virtual.Walk;

/** Checks that packets arrive wherever the links allow it, and that none loops. */
final class Reach {
  /** Flows to each target, so that more than one of a group's next hops is taken. */
  private static final int FLOWS = 3;

  /** Slow enough for the rate limit on a node's searches. */
  private static final Duration SEARCH_PAUSE = Duration.ofMillis(150);

  private static final Duration SEARCH_TIME = Duration.ofSeconds(3);

  /** Each search on demand floods the mesh, so only this many nodes search, and for as many. */
  private static final int SEEKERS = 6;

  private final Rig rig;
  private final Map<Site, List<Site>> components = new HashMap<>();
  private final Map<Scope, List<Site>> announcers = new HashMap<>();

  /** The world must not change while it is in use. */
  Reach(Rig rig) {
    this.rig = rig;
  }

  /** The nodes that announce a target and that {@code from} should reach. */
  private List<Site> announcers(Site from, Scope target) {
    return announcers
        .computeIfAbsent(
            target,
            absent ->
                rig.world.sites().stream().filter(site -> site.scopes().contains(target)).toList())
        .stream()
        .filter(components.computeIfAbsent(from, rig.world::component)::contains)
        .toList();
  }

  private boolean tries(Site from, Scope target) {
    return !from.variant.onDemand()
        || (from.index < SEEKERS
            && (rig.world.offers().contains(target)
                || (target.destination().network().toInt() & 255) <= SEEKERS));
  }

  /** Every target from every node, and both directions of each reservation. */
  List<Journey> all() {
    List<Journey> journeys = new ArrayList<>();
    List<Scope> targets = rig.world.targets();
    for (Site from : rig.world.running()) {
      for (Scope target : targets) {
        for (int port = 1; port <= FLOWS && tries(from, target); port++) {
          journeys.add(Journey.of(from, target, port));
        }
      }
      for (Site.Booking booking : rig.world.bookings(from)) {
        for (DataPacket packet : booking.bothWays()) {
          journeys.add(new Journey(from, Scope.of(Prefix.host(packet.destination())), packet));
        }
      }
    }
    return journeys;
  }

  /** Has each on-demand node send one packet to each target that it should reach. */
  void search() {
    List<Site> seekers =
        rig.world.running().stream().filter(site -> site.variant.onDemand()).toList();
    if (seekers.isEmpty()) {
      return;
    }
    for (Scope target : rig.world.targets()) {
      for (Site from : seekers) {
        if (tries(from, target) && !announcers(from, target).isEmpty()) {
          rig.mesh.send(rig.node(from), Journey.of(from, target, 1).packet());
        }
      }
      rig.mesh.run(tries(seekers.get(0), target) ? SEARCH_PAUSE : Duration.ZERO);
    }
    rig.mesh.run(SEARCH_TIME);
  }

  List<Finding> check(List<Journey> journeys) {
    List<Finding> findings = new ArrayList<>();
    for (Journey journey : journeys) {
      if (!journey.from().running) {
        continue;
      }
      Walk walk = rig.mesh.walk(rig.node(journey.from()), journey.packet());
      List<Site> goals = announcers(journey.from(), journey.target());
      Site end = rig.site(walk.nodes().get(walk.nodes().size() - 1));
      if (walk.outcome() == Walk.Outcome.LOOP) {
        findings.add(new Finding(Finding.Check.LOOP, journey + " by " + walk.names()));
      } else if (!goals.isEmpty() && !(walk.delivered() && goals.contains(end))) {
        findings.add(
            new Finding(
                Finding.Check.UNREACHABLE,
                journey
                    + " by "
                    + walk.names()
                    + ": "
                    + Values.word(walk.outcome())
                    + ", but it is at "
                    + goals));
      }
    }
    return findings;
  }

  /** A link that never came back would go unnoticed where there is another way. */
  List<Finding> checkLinks() {
    List<Finding> findings = new ArrayList<>();
    for (Site site : rig.world.running()) {
      long working =
          rig.world.wires().stream().filter(wire -> wire.touches(site) && wire.works()).count();
      long up = rig.ask(site, router -> router.gauges().getOrDefault("links", 0L));
      if (up != working) {
        findings.add(
            new Finding(
                Finding.Check.LINKS, site + " has " + up + " links up, and " + working + " work"));
      }
    }
    return findings;
  }
}
