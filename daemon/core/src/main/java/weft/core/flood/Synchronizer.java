package weft.core.flood;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.core.link.Link;
import weft.core.link.Neighborhood;
import weft.core.net.Address;
import weft.core.net.LinkMetrics;
import weft.core.net.Prefix;
import weft.core.node.Node;
import weft.core.time.Allowance;
import weft.core.time.Nanos;
import weft.core.time.Throttle;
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
 * that hears another digest than its own lists what it holds, and the neighbour sends what is
 * missing. It first lists only its recent changes, which mends a lost flood in one exchange. If
 * that brings nothing it lists all, range by range. A new neighbour gets the whole database that
 * way.
 */
public final class Synchronizer {
  /** A flood that is under way explains a different digest for about this long. */
  private static final long SETTLING = 30 * Nanos.MILLISECOND;

  private static final long SLOWEST_PACE = 10 * Nanos.SECOND;

  /**
   * Each showing makes every node send a hello, so the whole mesh sends about 100 a second for it.
   */
  private static final long SHOW_PER_NODE = 10 * Nanos.MILLISECOND;

  private static final long RETRY = 200 * Nanos.MILLISECOND;
  private static final int MAX_TRIES = 5;
  private static final int ANSWER_BYTES = 16 * 1024;
  private static final int SMALL_PACKET = Message.HEADER_BYTES + Message.FLOODED_BODY_LIMIT;

  private final Node node;
  private final Neighborhood neighborhood;
  private final Database database;
  private final Flooding flooding;
  private final Runnable synchronised;

  /**
   * A neighbour has shown another digest since some moment. {@code old} if no recent change
   * explains it.
   */
  private record Difference(long since, int digest, boolean old) {}

  private final Map<Link, Difference> differing = new LinkedHashMap<>();

  private final DigestHistory history = new DigestHistory();
  private final Allowance rounds = new Allowance(4);
  private final Allowance recentRounds = new Allowance(4);
  private final Throttle showDigest;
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
  private boolean recentOnly;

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
    this.showDigest =
        new Throttle(
            node.scheduler(), 2, this::showPause, () -> neighborhood.showDigest(showPause()));
  }

  private long showPause() {
    return node.unhurried(SHOW_PER_NODE * database.records().size());
  }

  /** A pull lists every node, and every neighbour sends its own on the same channel. */
  private long pace() {
    long crowd = neighborhood.crowd();
    double millisEach = Math.max(2, Pacer.slowness(neighborhood) * crowd * crowd / 2);
    long millis = 200 + (long) (database.records().size() * millisEach);
    long pace = Math.min(SLOWEST_PACE, millis * Nanos.MILLISECOND);
    return pace << Math.min(pace > Nanos.SECOND ? 1 : 3, fruitlessRounds / 4);
  }

  private long settling() {
    long crowd = neighborhood.crowd();
    return node.warmingUp()
        ? SETTLING
        : node.unhurried(Math.min(Nanos.SECOND, Math.max(SETTLING, crowd * crowd * SETTLING / 16)));
  }

  /** A change of one node's record has given the database a new digest. */
  public void digestChanged(Address id) {
    history.add(id, database.digest(), node.now());
    showDigest.request();
  }

  /** A neighbour that has missed the news of a failure must soon find out. */
  public void routesBroke() {
    neighborhood.showDigest(0);
  }

  /** A hello has arrived. */
  public void helloReceived(Link link) {
    if (differs(link)) {
      Difference seen = difference(link, false);
      differing.merge(
          link,
          seen,
          (first, last) ->
              first.digest() == last.digest()
                  ? first
                  : new Difference(first.since(), last.digest(), false));
      if (partner == null) {
        check.within(settling());
      }
    } else {
      differing.remove(link);
    }
  }

  private Difference difference(Link link, boolean old) {
    WeftHello hello = link.helloState().weft();
    return new Difference(node.now(), hello == null ? 0 : hello.digest(), old);
  }

  private boolean differs(Link link) {
    WeftHello hello = link.helloState().weft();
    return hello != null
        && link.symmetric()
        && !node.settings().onDemand()
        && !hello.has(WeftHello.ON_DEMAND | WeftHello.WARMING_UP)
        && !link.helloState().holding()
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
      // The partner is answering, so only the tries from here on count.
      tries = 1;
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
    long wholeAt = rounds.availableAt(pace());
    long recentAt = recentRounds.availableAt(retryPause());
    long settling = settling();
    long soonest = Nanos.NEVER;
    // One round runs at a time, and on a lossy link it is slow.
    for (Link link :
        differing.keySet().stream()
            .sorted(Comparator.comparingLong(each -> each.measured().etx()))
            .toList()) {
      Difference difference = Objects.requireNonNull(differing.get(link));
      boolean recent =
          !difference.old() && !node.warmingUp() && database.advert(link.neighbor()).upToDate();
      long due = Math.max(difference.since() + settling, recent ? recentAt : wholeAt);
      if (due <= node.now()) {
        startRound(link, recent);
        return;
      }
      soonest = Math.min(soonest, due);
    }
    check.at(soonest);
  }

  private long retryPause() {
    return Math.max(RETRY, 2 * settling());
  }

  private void startRound(Link link, boolean recent) {
    recentOnly = recent;
    (recent ? recentRounds : rounds).spend(node.now(), recent ? retryPause() : pace());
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
    WeftHello hello = link.helloState().weft();
    return link.symmetric()
        && (hello == null || !Flooding.dense(link) || hello.digest() == database.digest());
  }

  private void pull() {
    Link link = partner;
    if (link == null || (++tries > MAX_TRIES && !persists(link))) {
      endRound();
      return;
    }
    List<Probe.Held> held = new ArrayList<>();
    long reach = recentOnly ? Math.max(Nanos.MILLISECOND, history.reach(node.now())) : 0;
    for (NodeRecord record : records(next, Address.BROADCAST, 2 * reach)) {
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
    link.send(new Probe.Pull(request, next, last, held, (int) (reach / Nanos.MILLISECOND)));
    // Tries that the link's loss explains are no sign of congestion, and no cause to slow down.
    long unexplained = tries * LinkMetrics.ETX_ONE / link.measured().etx();
    retry.after(retryPause() * (recentOnly ? 1 : Math.max(1, Math.min(MAX_TRIES, unexplained))));
  }

  /** A lossy link may be the only source, and a new round would start from the beginning. */
  private boolean persists(Link link) {
    return !recentOnly && differs(link) && differing.keySet().stream().allMatch(link::equals);
  }

  /**
   * The records of a range; unless {@code within} is 0, only those that have changed that lately.
   */
  private Collection<NodeRecord> records(Address first, Address last, long within) {
    return within == 0
        ? database.records().subMap(first, true, last, true).values()
        : history.changedSince(node.now() - within).subSet(first, true, last, true).stream()
            .flatMap(id -> Stream.ofNullable(database.record(id)))
            .toList();
  }

  private void advance(Address through) {
    if (through.equals(Address.BROADCAST)) {
      endRound();
      if (!recentOnly) {
        synchronised.run();
      }
    } else if (through.compareTo(next) >= 0) {
      next = Address.v4(through.toInt() + 1);
      tries = 0;
      pull();
    }
  }

  private void endRound() {
    retry.cancel();
    boolean fruitless = database.digest() == digestAtStart;
    if (!recentOnly) {
      fruitlessRounds = fruitless ? Math.min(100, fruitlessRounds + 1) : 0;
    }
    // After a gain, what is still missing was lost on the way and is worth asking for again.
    if (partner != null && (recentOnly || !fruitless)) {
      differing.put(partner, difference(partner, fruitless));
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
        records(pull.first(), pull.last(), pull.recentMillis() * Nanos.MILLISECOND)) {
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
