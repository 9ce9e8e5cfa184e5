package weft.core.flood;

import java.util.OptionalInt;
import weft.core.link.Link;
import weft.core.link.MeshInterface;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.LinkType;
import weft.core.node.Node;
import weft.core.time.Allowance;
import weft.core.time.Nanos;
import weft.core.topology.Database;
import weft.core.topology.NodeRecord;
import weft.core.wire.Advert;
import weft.core.wire.AdvertDelta;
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

  private static final int RELAYS_PER_PAUSE = 4;

  private final Node node;
  private final Outlets outlets;
  private final Database database;
  private final Announcer announcer;
  private final SeenSet seen = new SeenSet();

  /** The messages that this node has relayed, or need not. */
  private final SeenSet relayed = new SeenSet();

  /** The versions that a pull brought before their flood did, which must still be relayed. */
  private final SeenSet fetched = new SeenSet();

  private final Allowance packets = new Allowance(4);
  private long nextPacketAt = Nanos.LONG_AGO;
  private long lossHeardAt = Nanos.LONG_AGO;

  public Flooding(Node node, Outlets outlets, Database database, Announcer announcer) {
    this.node = node;
    this.outlets = outlets;
    this.database = database;
    this.announcer = announcer;
  }

  /** A message of any type, known or not, that a symmetric neighbour broadcast. */
  public void receive(Link from, Message message) {
    long key = SeenSet.key(message);
    long now = node.now();
    boolean wanted = from.helloState().selectsUs(now);
    // Among Weft nodes a lost flood is repaired, so relays can be thrifty.
    boolean thrifty = message.type() == Message.WEFT_ADVERT && !announcer.besideOlsrd();
    if (!seen.add(key, now)) {
      node.counters().count("messages.duplicate");
      // RFC 3626, 3.4.1 lets the first copy decide. Where neighbours are few, any copy may.
      wanted &= !thrifty || !dense(from);
    } else if (!takeFlooded(message)
        && thrifty
        && version(message) != 0
        && !fetched.contains(versionKey(message))) {
      // It is old news.
      relayed.add(key, now);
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
    if (passOn) {
      relay(message, SeenSet.key(message));
    } else {
      fetched.add(versionKey(message), node.now());
    }
  }

  static boolean dense(Link link) {
    return link.local().linkCount() > Outlets.FEW_NEIGHBORS;
  }

  private static long versionKey(Message advert) {
    return SeenSet.key(advert.originator().low(), version(advert));
  }

  /** The version in a part or a delta; 0 in any other message. */
  private static long version(Message message) {
    return message.type() != Message.WEFT_ADVERT
        ? 0
        : AdvertPart.decode(message.body())
            .map(AdvertPart::version)
            .or(() -> AdvertDelta.decode(message.body()).map(AdvertDelta::version))
            .orElse(0L);
  }

  private boolean takeFlooded(Message message) {
    Advert before = database.advert(message.originator());
    OptionalInt runBefore = run(message.originator());
    boolean news = take(message);
    Advert after = database.advert(message.originator());
    if (news && !after.equals(before)) {
      News kind = News.between(before, after);
      lossHeardAt = kind == News.LOSS ? node.now() : lossHeardAt;
      boolean whole = AdvertPart.decode(message.body()).isPresent();
      announcer.heardChange(
          kind, whole ? database.advertBytes(message.originator()) : message.size());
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
        boolean newer = AdvertPart.newer(version(message), database.version(message.originator()));
        AdvertPart.decode(body).ifPresent(part -> database.accept(message, part));
        AdvertDelta.decode(body).ifPresent(delta -> database.accept(message, delta));
        return newer;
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
    // Its first copy may have come from a neighbour that has not chosen this node.
    if (!relayed.add(key, node.now())) {
      return;
    }
    long held = database.version(message.originator());
    boolean advert = message.type() == Message.WEFT_ADVERT;
    long version = version(message);
    if (version != 0 && AdvertPart.newer(held, version)) {
      return;
    }
    node.counters().count("messages.relayed");
    Message onward = message.relayed();
    long turn = advert ? turn() : 0;
    boolean routine = !advert && routine(message);
    for (MeshInterface local : outlets.get()) {
      long prompt = local.type() == LinkType.WIRELESS ? local.linkCount() * RELAY_JITTER : 0;
      local.flood(
          onward,
          routine ? ROUTINE_DELAY : turn + node.jitter(advert || held > 0 ? prompt : LAZY_RELAY));
    }
  }

  /**
   * In a burst of floods, as when a mesh starts, many share a packet. A lost link does not wait.
   */
  private long turn() {
    long now = node.now();
    if (nextPacketAt < now) {
      // A flood crosses many relays, so each takes only a part of an overloaded node's pause.
      long period = node.unhurried(RELAYS_PER_PAUSE * Pacer.GATHER) / RELAYS_PER_PAUSE;
      nextPacketAt = Math.max(now, packets.availableAt(period));
      packets.spend(nextPacketAt, period);
    }
    return now - lossHeardAt < Pacer.GATHER ? 0 : nextPacketAt - now;
  }

  private boolean routine(Message message) {
    NodeRecord record = database.record(message.originator());
    return message.periodic()
        && record != null
        && node.now() - record.changedAt() > NEWS_LASTS
        && !announcer.meshIsLearning();
  }
}
