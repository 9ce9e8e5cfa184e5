package weft.lab.sim.fault;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.core.settings.Values;
import weft.core.virtual.DataPacket;
import weft.core.virtual.Walk;

/** Checks that packets arrive wherever the links allow it, and that none loops. */
record Reach(Rig rig) {
  /** Flows to each target, so that more than one of a group's next hops is taken. */
  private static final int FLOWS = 3;

  /** Slow enough for the rate limit on a node's searches. */
  private static final Duration SEARCH_PAUSE = Duration.ofMillis(150);

  private static final Duration SEARCH_TIME = Duration.ofSeconds(3);

  /** Every target from every node, and both directions of each reservation. */
  List<Journey> all() {
    List<Journey> journeys = new ArrayList<>();
    List<Scope> targets = rig.world.targets();
    for (Site from : rig.world.running()) {
      for (Scope target : targets) {
        for (int port = 1; port <= FLOWS; port++) {
          journeys.add(Journey.of(from, target, port));
        }
      }
      for (Site.Booking booking : rig.world.bookings(from)) {
        DataPacket forth = booking.packet();
        DataPacket back =
            DataPacket.udp(
                forth.destination(), forth.source(), forth.destinationPort(), forth.sourcePort());
        for (DataPacket packet : List.of(forth, back)) {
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
        if (!rig.world.announcers(from, target).isEmpty()) {
          rig.mesh.send(rig.node(from), Journey.of(from, target, 1).packet());
        }
      }
      rig.mesh.run(SEARCH_PAUSE);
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
      List<Site> announcers = rig.world.announcers(journey.from(), journey.target());
      Site end = rig.site(walk.nodes().get(walk.nodes().size() - 1));
      if (walk.outcome() == Walk.Outcome.LOOP) {
        findings.add(new Finding(Finding.Check.LOOP, journey + " by " + walk.names()));
      } else if (!announcers.isEmpty() && !(walk.delivered() && announcers.contains(end))) {
        findings.add(
            new Finding(
                Finding.Check.UNREACHABLE,
                journey
                    + " by "
                    + walk.names()
                    + ": "
                    + Values.word(walk.outcome())
                    + ", but it is at "
                    + announcers));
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
