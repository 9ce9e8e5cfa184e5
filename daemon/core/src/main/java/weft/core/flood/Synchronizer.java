package weft.core.flood;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import weft.core.link.Link;
import weft.core.link.Neighborhood;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.node.Node;
import weft.core.time.Allowance;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.core.topology.Database;
import weft.core.topology.NodeRecord;
import weft.core.wire.AdvertPart;
import weft.core.wire.Batches;
import weft.core.wire.Message;
import weft.core.wire.Probe;
import weft.core.wire.ProbeCodec;
import weft.core.wire.WeftHello;

/**
 * Makes flooding reliable without acknowledgements. Hellos carry a digest of the database; a node
 * that hears another digest than its own lists what it holds, range by range, and the neighbour
 * sends what is missing. A new neighbour gets the whole database the same way.
 */
public final class Synchronizer {
  /** A flood that is under way explains a different digest for about this long. */
  private static final long SETTLING = 30 * Nanos.MILLISECOND;

  private static final long SLOWEST_PACE = 10 * Nanos.SECOND;
  private static final long RETRY = 200 * Nanos.MILLISECOND;
  private static final int MAX_TRIES = 5;
  private static final int ANSWER_BYTES = 16 * 1024;
  private static final int SMALL_PACKET = Message.HEADER_BYTES + Message.FLOODED_BODY_LIMIT;

  private final Node node;
  private final Neighborhood neighborhood;
  private final Database database;
  private final Flooding flooding;
  private final Runnable synchronised;

  /** The neighbours that may hold something newer, and since when. */
  private final Map<Link, Long> differing = new LinkedHashMap<>();

  private final DigestHistory history = new DigestHistory();
  private final Allowance rounds = new Allowance(4);
  private final Timer check;
  private final Timer retry;
  private final Allowance answers = new Allowance(400);

  /** Which versions have lately been sent over which links. */
  private final SeenSet answered = new SeenSet();

  private final Allowance sizeChecks = new Allowance(1);
  private @Nullable SizeCheck sizeCheck;
  private @Nullable Link partner;
  private Address next = Address.ANY;
  private int request;
  private int tries;
  private int digestAtStart;
  private int fruitlessRounds;
  private boolean othersLackIt;

  /** {@code synchronised} runs whenever a neighbour's database has been fetched to its end. */
  public Synchronizer(
      Node node,
      Neighborhood neighborhood,
      Database database,
      Flooding flooding,
      Runnable synchronised) {
    this.node = node;
    this.neighborhood = neighborhood;
    this.database = database;
    this.flooding = flooding;
    this.synchronised = synchronised;
    this.check = node.scheduler().timer(this::check);
    this.retry = node.scheduler().timer(this::pull);
  }

  /** A pull lists every node, and every neighbour sends its own on the same channel. */
  private long pace() {
    long crowd = neighborhood.crowd();
    double millisEach = Math.max(2, neighborhood.slowness() * crowd * crowd / 2);
    long millis = 200 + (long) (database.records().size() * millisEach);
    long pace = Math.min(SLOWEST_PACE, millis * Nanos.MILLISECOND);
    return pace << Math.min(pace > Nanos.SECOND ? 1 : 3, fruitlessRounds / 4);
  }

  private long settling() {
    long crowd = neighborhood.crowd();
    return node.warmingUp()
        ? SETTLING
        : Math.min(Nanos.SECOND, Math.max(SETTLING, crowd * crowd * SETTLING / 16));
  }

  /** The database has a new digest. */
  public void digestChanged() {
    history.add(database.digest(), node.now());
  }

  /** A hello has arrived. */
  public void greeted(Link link) {
    if (differs(link)) {
      differing.putIfAbsent(link, node.now());
      if (partner == null) {
        check.within(settling());
      }
    } else {
      differing.remove(link);
    }
  }

  private boolean differs(Link link) {
    WeftHello hello = link.greetings().weft();
    return hello != null
        && link.symmetric()
        && !node.settings().onDemand()
        && !hello.has(WeftHello.ON_DEMAND | WeftHello.WARMING_UP)
        && !link.greetings().holding()
        && !history.explains(hello.digest(), node.now());
  }

  /** Takes one of the probes that carry the database; others are ignored. */
  public void receive(Link from, Probe probe) {
    if (probe instanceof Probe.Pull pull) {
      answer(from, pull);
      if (pull.last().equals(Address.ANY)) {
        // The neighbour checks sizes, and the way back may be as narrow.
        checkSize(from);
      }
    } else if (probe instanceof Probe.PullDone done && done.request() >= SizeCheck.FIRST_REQUEST) {
      if (sizeCheck != null) {
        sizeCheck.answered(from, done.request());
      }
    } else if (from.equals(partner) && probe instanceof Probe.Stored stored) {
      stored.messages().stream()
          .filter(message -> Prefix.host(message.originator()).routable())
          .forEach(message -> flooding.receiveStored(message, othersLackIt));
    } else if (from.equals(partner)
        && probe instanceof Probe.PullDone done
        && done.request() == request) {
      advance(done.through());
    }
  }

  private void check() {
    differing.keySet().removeIf(link -> !differs(link));
    if (partner != null || differing.isEmpty()) {
      return;
    }
    Map.Entry<Link, Long> first = differing.entrySet().iterator().next();
    long due = Math.max(first.getValue() + settling(), rounds.availableAt(pace()));
    if (due > node.now()) {
      check.at(due);
    } else {
      startRound(first.getKey());
    }
  }

  private void startRound(Link link) {
    rounds.spend(node.now(), pace());
    node.counters().count("database.pulls");
    partner = link;
    differing.remove(link);
    digestAtStart = database.digest();
    othersLackIt =
        neighborhood.links().stream()
            .anyMatch(other -> !other.neighbor().equals(link.neighbor()) && mayLackIt(other));
    next = Address.ANY;
    tries = 0;
    pull();
  }

  /** Among many, a neighbour is taken to have heard it unless it shows this node's own digest. */
  private boolean mayLackIt(Link link) {
    WeftHello hello = link.greetings().weft();
    return link.symmetric()
        && (hello == null || !Flooding.dense(link) || hello.digest() == database.digest());
  }

  private void pull() {
    Link link = partner;
    if (link == null || ++tries > MAX_TRIES) {
      endRound();
      return;
    }
    List<Probe.Held> held = new ArrayList<>();
    for (NodeRecord record : database.records().tailMap(next, true).values()) {
      if (held.size() == ProbeCodec.MAX_HELD) {
        break;
      } else if (record.listed()) {
        held.add(new Probe.Held(record.id(), record.version()));
      }
    }
    Address last =
        held.size() < ProbeCodec.MAX_HELD
            ? Address.BROADCAST
            : held.get(held.size() - 1).originator();
    // A retry keeps its number, so that a slow answer to the first try still counts.
    request = (request + (tries == 1 ? 1 : 0)) % SizeCheck.FIRST_REQUEST;
    link.send(new Probe.Pull(request, next, last, held));
    retry.after(Math.max(RETRY, 2 * settling()) * tries);
  }

  private void advance(Address through) {
    if (through.equals(Address.BROADCAST)) {
      endRound();
      synchronised.run();
    } else if (through.compareTo(next) >= 0) {
      next = Address.v4(through.toInt() + 1);
      tries = 0;
      pull();
    }
  }

  private void endRound() {
    retry.cancel();
    fruitlessRounds = database.digest() == digestAtStart ? Math.min(100, fruitlessRounds + 1) : 0;
    // After a gain, what is still missing was lost on the way and is worth asking for again.
    if (partner != null && fruitlessRounds == 0) {
      differing.putIfAbsent(partner, node.now());
    }
    partner = null;
    if (!differing.isEmpty()) {
      check.within(settling());
    }
  }

  private void checkSize(Link link) {
    if (sizeChecks.take(node.now(), 5 * Nanos.MINUTE)) {
      sizeCheck = new SizeCheck(node, link, () -> sizeCheck = null);
    }
  }

  private void answer(Link to, Probe.Pull pull) {
    if (pull.first().compareTo(pull.last()) > 0
        || !answers.take(node.now(), 5 * Nanos.MILLISECOND)) {
      return;
    }
    Map<Address, Long> held = new HashMap<>();
    pull.held().forEach(entry -> held.put(entry.originator(), entry.version()));
    List<Message> missing = new ArrayList<>();
    Address through = pull.last();
    int bytes = 0;
    boolean again = false;
    for (NodeRecord record :
        database.records().subMap(pull.first(), true, pull.last(), true).values()) {
      Long theirs = held.get(record.id());
      if (theirs == null || AdvertPart.newer(record.version(), theirs)) {
        long key = Objects.hash(to.address(), to.local().id(), record.id(), record.version());
        again |= !answered.add(key << 32, node.now());
        for (Message message : record.toMessages(node.now())) {
          missing.add(message);
          bytes += message.size();
        }
      }
      if (bytes >= ANSWER_BYTES) {
        through = record.id();
        break;
      }
    }
    int room = to.local().payloadLimit() - ProbeCodec.STORED_OVERHEAD_BYTES;
    if (again && bytes > SMALL_PACKET) {
      // The last answer did not arrive, perhaps because of its size.
      room = SMALL_PACKET;
      checkSize(to);
    }
    Batches.of(missing, Message::size, room).forEach(batch -> to.send(new Probe.Stored(batch)));
    to.send(new Probe.PullDone(pull.request(), through));
  }
}
