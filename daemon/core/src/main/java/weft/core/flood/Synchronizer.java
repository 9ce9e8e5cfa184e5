package weft.core.flood;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.core.link.Link;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.node.Node;
import weft.core.time.Allowance;
import weft.core.time.Nanos;
import weft.core.time.Throttle;
import weft.core.time.Timer;
import weft.core.topology.Database;
import weft.core.topology.NodeRecord;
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

  private static final long RETRY = 200 * Nanos.MILLISECOND;
  private static final int MAX_TRIES = 5;
  private static final int ANSWER_BYTES = 16 * 1024;

  private final Node node;
  private final Database database;
  private final Flooding flooding;
  private final Runnable synchronised;
  private final Set<Link> differing = new LinkedHashSet<>();
  private final Throttle rounds;
  private final Timer retry;
  private final Allowance answers = new Allowance(400);
  private @Nullable Link partner;
  private Address next = Address.ANY;
  private int request;
  private int tries;
  private int digestAtStart;
  private int fruitlessRounds;

  /** {@code synchronised} runs whenever a neighbour's database has been fetched to its end. */
  public Synchronizer(Node node, Database database, Flooding flooding, Runnable synchronised) {
    this.node = node;
    this.database = database;
    this.flooding = flooding;
    this.synchronised = synchronised;
    this.rounds = new Throttle(node.scheduler(), 4, this::pace, this::startRound);
    this.retry = node.scheduler().timer(this::pull);
  }

  private long pace() {
    return ((200 + 2L * database.records().size()) << Math.min(3, fruitlessRounds / 4))
        * Nanos.MILLISECOND;
  }

  /** A hello has arrived. */
  public void greeted(Link link) {
    if (differs(link)) {
      differing.add(link);
      if (partner == null) {
        rounds.requestAfter(SETTLING);
      }
    }
  }

  private boolean differs(Link link) {
    WeftHello hello = link.greetings().weft();
    return hello != null
        && link.symmetric()
        && !node.settings().onDemand()
        && !hello.has(WeftHello.ON_DEMAND | WeftHello.WARMING_UP)
        && !link.greetings().holding()
        && hello.digest() != database.digest();
  }

  /** Takes one of the probes that carry the database; others are ignored. */
  public void receive(Link from, Probe probe) {
    if (probe instanceof Probe.Pull pull) {
      answer(from, pull);
    } else if (from.equals(partner) && probe instanceof Probe.Stored stored) {
      stored.messages().stream()
          .filter(message -> Prefix.host(message.originator()).routable())
          .forEach(flooding::receiveStored);
    } else if (from.equals(partner)
        && probe instanceof Probe.PullDone done
        && done.request() == request) {
      advance(done.through());
    }
  }

  private void startRound() {
    differing.removeIf(link -> !differs(link));
    if (partner == null && !differing.isEmpty()) {
      partner = differing.iterator().next();
      differing.remove(partner);
      node.counters().count("database.pulls");
      digestAtStart = database.digest();
      next = Address.ANY;
      tries = 0;
      pull();
    }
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
    request = (request + (tries == 1 ? 1 : 0)) & 0xFFFF;
    link.send(new Probe.Pull(request, next, last, held));
    retry.after(RETRY * tries);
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
      differing.add(partner);
    }
    partner = null;
    if (!differing.isEmpty()) {
      rounds.requestAfter(SETTLING);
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
    for (NodeRecord record :
        database.records().subMap(pull.first(), true, pull.last(), true).values()) {
      if (record.version() > held.getOrDefault(record.id(), -1L)) {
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
    Batches.of(missing, Message::size, room).forEach(batch -> to.send(new Probe.Stored(batch)));
    to.send(new Probe.PullDone(pull.request(), through));
  }
}
