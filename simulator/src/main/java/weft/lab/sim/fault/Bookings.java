package weft.lab.sim.fault;

import java.util.List;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.core.report.Refusal;
import weft.core.report.Report;
import weft.core.report.Request;
import weft.core.virtual.DataPacket;

/** Makes and removes reservations through the commands that an operator would use. */
final class Bookings {
  private final Rig rig;
  private final Dice dice;
  private final Story story;
  private final Traffic traffic;
  private int nextPort = 5000;

  Bookings(Rig rig, Dice dice, Story story, Traffic traffic) {
    this.rig = rig;
    this.dice = dice;
    this.story = story;
    this.traffic = traffic;
  }

  void change() {
    Site site = dice.pick(rig.world.sites());
    List<Site> ends = dice.shuffled(rig.world.sites());
    DataPacket packet =
        DataPacket.udp(ends.get(0).address, ends.get(1).address, Traffic.PORT, nextPort++);
    Request request =
        Request.of("reserve add")
            .with("from", packet.source().toString())
            .with("to", packet.destination().toString())
            .with("proto", "udp")
            .with("dport", Integer.toString(packet.destinationPort()))
            .with("rate", dice.between(1, 12) + " Mbit/s")
            .with("priority", Integer.toString(dice.between(0, 2)))
            .with("force", "on");
    int ttlSeconds = dice.between(-20, 20);
    boolean removes = dice.oneIn(2);
    boolean used = dice.oneIn(3);
    if (!site.running || site.stalled || !site.variant.reserves()) {
      return;
    }
    if (removes && !site.bookings.isEmpty()) {
      remove(site);
      return;
    }
    try {
      Report answer =
          rig.node(site).command(ttlSeconds > 0 ? request.with("ttl", ttlSeconds + " s") : request);
      String id = String.valueOf(answer.facts().get("id"));
      story.tell(
          site
              + " reserves "
              + answer.facts().get("flow")
              + " as "
              + id
              + (ttlSeconds > 0 ? " for " + ttlSeconds + " s" : ""));
      if (ttlSeconds <= 0) {
        site.bookings.add(new Site.Booking(id, packet));
      }
      if (used) {
        traffic.start(ends.get(0), Scope.of(Prefix.host(packet.destination())), packet);
      }
    } catch (Refusal refusal) {
      story.tell(site + " refuses a reservation: " + refusal.getMessage());
    }
  }

  /** Removes those of the nodes that take commands. */
  void removeAll() {
    for (Site site : rig.world.running()) {
      while (site.variant.reserves() && !site.bookings.isEmpty()) {
        remove(site);
      }
    }
  }

  private void remove(Site site) {
    String id = site.bookings.remove(0).id();
    story.tell(site + " removes " + id);
    rig.node(site).command(Request.of("reserve remove").with("id", id));
  }
}
