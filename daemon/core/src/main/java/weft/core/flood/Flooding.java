package weft.core.flood;

import java.util.OptionalInt;
import weft.core.link.Link;
import weft.core.link.MeshInterface;
import weft.core.link.Neighborhood;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.LinkType;
import weft.core.node.Node;
import weft.core.time.Nanos;
import weft.core.topology.Database;
import weft.core.topology.NodeRecord;
import weft.core.wire.Advert;
import weft.core.wire.AdvertPart;
import weft.core.wire.Hna;
import weft.core.wire.Message;
import weft.core.wire.Mid;
import weft.core.wire.Names;
import weft.core.wire.Tc;

/** Takes flooded messages into the database, and relays them for the neighbours that ask it to. */
public final class Flooding {
  /** A message that only repeats waits for company in a packet as long as it may in olsrd. */
  static final long ROUTINE_DELAY = 2 * Nanos.SECOND;

  /** For this long after a node's news, its messages are follow-ups to it. */
  private static final long NEWS_LASTS = 3 * Nanos.SECOND;

  /** olsrd's news is late already, so it too can wait a little. */
  private static final long LAZY_RELAY = 200 * Nanos.MILLISECOND;

  /** Per neighbour on the channel, so that their relays of one flood do not collide. */
  private static final long RELAY_JITTER = 500 * Nanos.MICROSECOND;

  private final Node node;
  private final Neighborhood neighborhood;
  private final Database database;
  private final Announcer announcer;
  private final SeenSet seen = new SeenSet();

  public Flooding(Node node, Neighborhood neighborhood, Database database, Announcer announcer) {
    this.node = node;
    this.neighborhood = neighborhood;
    this.database = database;
    this.announcer = announcer;
  }

  /** A message of any type, known or not, that a symmetric neighbour broadcast. */
  public void receive(Link from, Message message) {
    long key = SeenSet.key(message);
    long now = node.now();
    boolean wanted = from.greetings().selectsUs(now);
    // Among Weft nodes a lost flood is repaired, so relays can be thrifty.
    boolean thrifty = message.type() == Message.WEFT_ADVERT && !announcer.besideOlsrd();
    if (!seen.add(key, now)) {
      node.counters().count("messages.duplicate");
      // RFC 3626, 3.4.1 lets the first copy decide. Where neighbours are few, any copy may.
      wanted &= !thrifty || !dense(from);
    } else if (!takeFlooded(message)
        && thrifty
        && readable(message)
        && seen.add(fetched(key), now)) {
      // It is old news, and so counts as relayed.
      seen.add(~key, now);
    }
    if (wanted) {
      relay(message, key);
    }
  }

  /** A message from a neighbour's database; {@code passOn} if others may lack it too. */
  void receiveStored(Message message, boolean passOn) {
    if (!take(message)) {
      return;
    }
    long key = SeenSet.key(message);
    if (passOn) {
      relay(message, key);
    } else {
      seen.add(fetched(key), node.now());
    }
  }

  static boolean dense(Link link) {
    return link.local().linkCount() > Neighborhood.FEW_NEIGHBORS;
  }

  /** Marks a message that a pull brought before its flood did, which must still be relayed. */
  private static long fetched(long key) {
    return Long.reverse(key);
  }

  private static boolean readable(Message advert) {
    return AdvertPart.decode(advert.body()).isPresent();
  }

  private boolean takeFlooded(Message message) {
    Advert before = database.advert(message.originator());
    OptionalInt runBefore = run(message.originator());
    boolean news = take(message);
    Advert after = database.advert(message.originator());
    if (news && !after.equals(before)) {
      announcer.heardChange(
          News.between(before, after), database.advertBytes(message.originator()));
    }
    if (!after.links().isEmpty() && !run(message.originator()).equals(runBefore)) {
      announcer.heardNewRun();
    }
    if (after.links().size() > before.links().size()) {
      announcer.meshGrew();
    }
    return news;
  }

  private OptionalInt run(Address id) {
    NodeRecord record = database.record(id);
    return record == null || !record.listed() ? OptionalInt.empty() : OptionalInt.of(record.run());
  }

  /** Tells whether the message is part of a newer advertisement. */
  private boolean take(Message message) {
    Bytes body = message.body();
    if (message.originator().equals(node.id())) {
      if (message.type() == Message.WEFT_ADVERT) {
        AdvertPart.decode(body).ifPresent(announcer::heardOwn);
      }
      return false;
    }
    switch (message.type()) {
      case Message.WEFT_ADVERT -> {
        return AdvertPart.decode(body).filter(part -> database.accept(message, part)).isPresent();
      }
      case Message.TC -> database.accept(message, Tc.decodeRfc(body));
      case Message.LQ_TC -> database.accept(message, Tc.decode(body));
      case Message.MID -> database.accept(message, Mid.decode(body));
      case Message.HNA -> takeNetworks(message, Hna.decode(body));
      case Message.NAMES -> database.accept(message, Names.decode(body));
      default -> node.counters().count("messages.unknown");
    }
    return false;
  }

  private void takeNetworks(Message message, Hna hna) {
    database.accept(message, hna);
    if (!hna.refused().isEmpty()) {
      node.counters().count("messages.odd");
      node.notices()
          .warn(
              "odd-announcement",
              message.originator()
                  + " announces "
                  + hna.refused().get(0)
                  + ", which is no netmask and is ignored; correct it there");
    }
  }

  private void relay(Message message, long key) {
    if (message.ttl() < 2
        || message.ttl() + message.hops() > 255
        || message.originator().equals(node.id())) {
      return;
    }
    // The complement marks a message as relayed: its first copy may have come from a non-selector.
    if (!seen.add(~key, node.now())) {
      return;
    }
    long held = database.version(message.originator());
    boolean advert = message.type() == Message.WEFT_ADVERT;
    if (advert
        && AdvertPart.decode(message.body())
            .filter(part -> AdvertPart.newer(held, part.version()))
            .isPresent()) {
      return;
    }
    node.counters().count("messages.relayed");
    Message relayed = message.relayed();
    boolean routine = !advert && routine(message);
    for (MeshInterface local : neighborhood.outlets()) {
      long prompt = local.type() == LinkType.WIRELESS ? local.linkCount() * RELAY_JITTER : 0;
      local.flood(
          relayed, routine ? ROUTINE_DELAY : node.jitter(advert || held > 0 ? prompt : LAZY_RELAY));
    }
  }

  private boolean routine(Message message) {
    NodeRecord record = database.record(message.originator());
    return message.periodic()
        && record != null
        && node.now() - record.changedAt() > NEWS_LASTS
        && !announcer.meshIsLearning();
  }
}
