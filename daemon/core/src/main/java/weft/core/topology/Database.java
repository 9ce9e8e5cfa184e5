package weft.core.topology;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import weft.core.config.RouterSettings;
import weft.core.net.Address;
import weft.core.node.Node;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.core.wire.Advert;
import weft.core.wire.AdvertPart;
import weft.core.wire.Hna;
import weft.core.wire.Layout;
import weft.core.wire.Message;
import weft.core.wire.Mid;
import weft.core.wire.Names;
import weft.core.wire.Tc;

/** The topology database: a record per originator, within the configured limits. */
public final class Database {
  private static final long ASSEMBLY_LIFETIME = 30 * Nanos.SECOND;

  /** How long an advertisement outlives a TC that does not belong to it. */
  private static final long DISOWNED_LIFETIME = 6 * Nanos.SECOND;

  private final Node node;
  private final Listener listener;
  private final NavigableMap<Address, NodeRecord> records = new TreeMap<>();

  /** The same records, for the look-up that every message and every node of a graph needs. */
  private final Map<Address, NodeRecord> byId = new HashMap<>();

  private final Timer sweeper;
  private Usage usage = new Usage(0, 0, 0);
  private int digest;

  /** Who follows the database. Calls come in the middle of a change, so should only set timers. */
  public interface Listener {
    /** What a node says of itself has changed; {@code shrank} if a link or a prefix is gone. */
    void changed(NodeRecord record, boolean shrank);

    void digestChanged();
  }

  public Database(Node node, Listener listener) {
    this.node = node;
    this.listener = listener;
    this.sweeper = node.scheduler().timer(this::sweep);
  }

  /** The records by address; not to be changed. */
  public NavigableMap<Address, NodeRecord> records() {
    return records;
  }

  /** What a node says of itself; {@link Advert#GONE} if it is unknown. */
  public Advert advert(Address id) {
    NodeRecord record = byId.get(id);
    return record == null ? Advert.GONE : record.current();
  }

  public @Nullable NodeRecord record(Address id) {
    return byId.get(id);
  }

  /**
   * Whether every node that some node has a link to has told of its own links. Under RFC 3626 not
   * all do.
   */
  public boolean complete() {
    return records.values().stream()
        .flatMap(record -> record.current().links().stream())
        .filter(link -> link.quality().layout() != Layout.RFC3626)
        .map(Advert.Link::neighbor)
        .allMatch(id -> id.equals(node.id()) || !advert(id).links().isEmpty());
  }

  /** The version held of a node's advertisement, or 0. */
  public long version(Address id) {
    NodeRecord record = byId.get(id);
    return record == null ? 0 : record.version();
  }

  /** Equal at two nodes that hold the same versions and know of the same olsrd nodes. */
  public int digest() {
    return digest;
  }

  public int prefixCount() {
    return usage.prefixes();
  }

  /** The advertised links of all nodes, each direction counted. */
  public int linkCount() {
    return usage.links();
  }

  /** The size of the messages that hold a node's advertisement. */
  public int advertBytes(Address id) {
    NodeRecord record = byId.get(id);
    return record == null ? 0 : record.usage().bytes();
  }

  public void clear() {
    List.copyOf(records.keySet()).forEach(this::forget);
  }

  public void forget(Address id) {
    NodeRecord record = remove(id);
    if (record != null) {
      usage = usage.minus(record.usage());
      digest -= record.stamp();
      listener.changed(record, true);
      listener.digestChanged();
    }
  }

  /** Takes one piece of an advertisement, and tells whether it is of a newer version. */
  public boolean accept(Message message, AdvertPart part) {
    long held = version(message.originator());
    long now = node.now();
    boolean newer =
        message.originator().equals(node.id())
            ? part.version() != held
            : AdvertPart.newer(part.version(), held);
    if (newer || part.version() == held) {
      edit(
          message,
          record -> {
            boolean complete = newer && assemble(record, message, part);
            if (complete || part.version() == held) {
              record.refreshAdvert(now, now + message.validityNanos());
            }
            return complete;
          });
    }
    return newer;
  }

  private boolean assemble(NodeRecord record, Message message, AdvertPart part) {
    Assembly assembly = record.assembly;
    if (assembly != null && AdvertPart.newer(assembly.version(), part.version())) {
      return false;
    }
    if (assembly == null || !assembly.belongs(part)) {
      assembly = new Assembly(part, node.now() + ASSEMBLY_LIFETIME);
    }
    if (part.count() > 1 && !fits(record, new Usage(0, 0, message.size()))) {
      return false;
    }
    assembly.add(part, message);
    record.assembly = assembly.complete() ? null : assembly;
    if (!assembly.complete()) {
      return false;
    }
    Advert advert = assembly.advert();
    boolean fits = fits(record, Usage.of(advert, assembly.bytes()).minus(record.usage()));
    if (fits) {
      record.setAdvert(advert, part, assembly.messages());
    }
    return fits;
  }

  public void accept(Message message, Tc tc) {
    long now = node.now();
    NodeRecord known = byId.get(message.originator());
    if (known != null && known.version() > 0) {
      long behind = (known.version() - tc.ansn()) & 0xFFFF;
      if (behind == 0 && known.speaksWeft()) {
        // The TC vouches for the advertisement, whose rare repeats olsrd may have lost.
        known.keepAdvertUntil(until(message));
      }
      if (behind == 0 || (behind < 64 && now - known.advertAt() < ASSEMBLY_LIFETIME)) {
        return;
      }
    }
    editOlsr(
        message,
        (record, olsr) -> {
          if (olsr.isStraggler(tc, message.sequence(), now)
              || !fits(record, new Usage(0, olsr.newEdges(tc), 0))) {
            return false;
          }
          // Either its advertisement is on the way, or olsrd has taken over the address.
          if (record.speaksWeft()) {
            record.endAdvertBy(now + DISOWNED_LIFETIME);
          }
          return olsr.accept(tc, message, now);
        });
  }

  public void accept(Message message, Mid mid) {
    editUnlessAdvertised(
        message,
        (record, olsr) ->
            fits(record, new Usage(olsr.newAliases(mid), 0, 0))
                && olsr.accept(mid, until(message)));
  }

  public void accept(Message message, Hna hna) {
    editUnlessAdvertised(
        message,
        (record, olsr) ->
            fits(record, new Usage(olsr.newNetworks(hna), 0, 0))
                && olsr.accept(hna, until(message)));
  }

  public void accept(Message message, Names names) {
    editUnlessAdvertised(
        message, (record, olsr) -> olsr.accept(names, record.id(), until(message)));
  }

  private long until(Message message) {
    return node.now() + message.validityNanos();
  }

  private void editUnlessAdvertised(Message message, BiPredicate<NodeRecord, OlsrRecord> change) {
    NodeRecord known = byId.get(message.originator());
    OlsrRecord olsr = known == null ? null : known.olsr;
    if (olsr == null
        ? known == null || !known.speaksWeft()
        : !olsr.predatesGoodbye(message, node.now())) {
      editOlsr(message, change);
    }
  }

  private void editOlsr(Message message, BiPredicate<NodeRecord, OlsrRecord> change) {
    edit(
        message,
        record -> {
          OlsrRecord olsr = record.olsr == null ? new OlsrRecord() : record.olsr;
          boolean changed = change.test(record, olsr);
          record.olsr = olsr.nextExpiry() == Nanos.NEVER ? null : olsr;
          return changed;
        });
  }

  private void edit(Message message, Predicate<NodeRecord> change) {
    Address id = message.originator();
    NodeRecord record = byId.get(id);
    if (record == null) {
      if (!id.equals(node.id()) && others() + 1 >= node.settings().limits().nodes()) {
        node.refuse("nodes");
        return;
      }
      record = new NodeRecord(id);
      records.put(id, record);
      byId.put(id, record);
    }
    edit(record, change);
  }

  private @Nullable NodeRecord remove(Address id) {
    byId.remove(id);
    return records.remove(id);
  }

  private int others() {
    return records.size() - (records.containsKey(node.id()) ? 1 : 0);
  }

  /** Runs a change, which tells whether it was one, and keeps all that is derived in step. */
  private void edit(NodeRecord record, Predicate<NodeRecord> change) {
    Usage usageBefore = record.usage();
    Advert before = record.current();
    int stampBefore = record.stamp();
    try {
      if (change.test(record) && record.derive(node.now())) {
        listener.changed(record, lacksAny(record.current(), before));
      }
    } finally {
      usage = usage.minus(usageBefore).plus(record.usage());
      int moved = record.stamp() - stampBefore;
      if (moved != 0) {
        digest += moved;
        listener.digestChanged();
      }
      long expiry = record.nextExpiry();
      if (expiry == Nanos.NEVER) {
        remove(record.id());
      }
      sweeper.by(expiry);
    }
  }

  private static boolean lacksAny(Advert after, Advert before) {
    return after.lacksALinkOf(before) || !after.prefixes().equals(before.prefixes());
  }

  private boolean fits(NodeRecord record, Usage more) {
    RouterSettings.Limits limits = node.settings().limits();
    String exceeded = null;
    if (more.prefixes() > 0 && usage.prefixes() + more.prefixes() > limits.prefixes()) {
      exceeded = "prefixes";
    } else if (more.links() > 0 && usage.links() + more.links() > limits.links()) {
      exceeded = "links";
    } else if (more.bytes() > 0 && usage.bytes() + more.bytes() > limits.advertBytes()) {
      exceeded = "advertisement-mib";
    }
    if (exceeded == null || record.id().equals(node.id())) {
      return true;
    }
    node.refuse(exceeded);
    return false;
  }

  private void sweep() {
    long now = node.now();
    long next = Nanos.NEVER;
    for (NodeRecord record : List.copyOf(records.values())) {
      if (record.nextExpiry() <= now) {
        edit(record, expiring -> expiring.expire(now));
        if (!byId.containsKey(record.id())) {
          // A goodbye says nothing, so its end changes only who is in the graph.
          listener.changed(record, false);
        }
      }
      next = Math.min(next, record.nextExpiry());
    }
    // A large database is swept less often, so that a run of expiries cannot hog the thread.
    sweeper.at(Math.max(next, now + records.size() * 50L * Nanos.MICROSECOND));
  }
}
