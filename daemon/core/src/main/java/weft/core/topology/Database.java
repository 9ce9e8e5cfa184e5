package weft.core.topology;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import weft.core.config.RouterSettings;
import weft.core.host.Host;
import weft.core.net.Address;
import weft.core.node.Node;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.core.wire.Advert;
import weft.core.wire.AdvertDelta;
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
  private final Host host;
  private final Listener listener;
  private final NavigableMap<Address, NodeRecord> records = new TreeMap<>();

  /** The same records, for the look-up that every message and every node of a graph needs. */
  private final Map<Address, NodeRecord> byId = new HashMap<>();

  /** The same again, by {@link NodeRecord#number}. */
  private final List<NodeRecord> numbered = new ArrayList<>();

  private int removals;
  private final Timer sweeper;
  private Usage usage = new Usage(0, 0, 0);
  private int digest;

  /** Who follows the database. Calls come in the middle of a change, so should only set timers. */
  public interface Listener {
    /** What a node says of itself is no longer {@code before}, or its record is gone. */
    void changed(NodeRecord record, Advert before);

    /** Another version is held of a node, or none. */
    void digestChanged(Address id);
  }

  public Database(Node node, Host host, Listener listener) {
    this.node = node;
    this.host = host;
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

  /** Whether all nodes speak this release's revision of the protocol. */
  public boolean allUpToDate() {
    return usage.older() == 0;
  }

  /** Whether a node's change takes away a link that both ends had advertised, or a prefix. */
  public boolean breaksRoutes(Address id, Advert before) {
    Advert after = advert(id);
    if (before.links().isEmpty() || (!after.foreign() && after.links().isEmpty())) {
      // A node that advertises no links is leaving, and forwards until the others have moved.
      return false;
    }
    return lacksAny(after.prefixes(), before.prefixes())
        || lacksAny(after.aliases(), before.aliases())
        || (after.lacksALinkOf(before)
            && before.links().stream()
                .anyMatch(
                    link ->
                        !after.has(link)
                            && GraphBuilder.wayBack(link, before, advert(link.neighbor()), id.low())
                                != null));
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
      listener.changed(record, record.current());
      listener.digestChanged(id);
    }
  }

  /** Takes one piece of an advertisement. */
  public void accept(Message message, AdvertPart part) {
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
    List<Message> parts = assembly.messages();
    StoredAdvert stored = host.shared(parts, StoredAdvert.class, () -> new StoredAdvert(parts));
    return store(record, stored, part.run(), part.version());
  }

  /** Applies a change to the version that is held, if that is its base. */
  public void accept(Message message, AdvertDelta delta) {
    NodeRecord known = byId.get(message.originator());
    StoredAdvert base = known == null ? null : known.stored;
    if (known == null
        || base == null
        || known.version() != delta.base()
        || known.run() != delta.run()) {
      return;
    }
    StoredAdvert next =
        host.shared(
            List.of(base, StoredAdvert.kept(message)),
            StoredAdvert.class,
            () -> base.apply(message, delta));
    edit(
        known,
        record -> {
          boolean stored = store(record, next, delta.run(), delta.version());
          if (stored) {
            record.refreshAdvert(node.now(), until(message));
          }
          return stored;
        });
  }

  private boolean store(NodeRecord record, StoredAdvert stored, int run, long version) {
    boolean fits = fits(record, stored.usage.minus(record.usage()));
    if (fits) {
      record.setAdvert(stored, run, version);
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
      record.number = numbered.size();
      numbered.add(record);
    }
    edit(record, change);
  }

  private @Nullable NodeRecord remove(Address id) {
    NodeRecord record = byId.remove(id);
    if (record != null) {
      records.remove(id);
      NodeRecord last = numbered.get(numbered.size() - 1);
      last.number = record.number;
      numbered.set(last.number, last);
      numbered.remove(numbered.size() - 1);
      removals++;
    }
    return record;
  }

  List<NodeRecord> numbered() {
    return numbered;
  }

  /** Records keep their numbers for as long as this stays the same. */
  int removals() {
    return removals;
  }

  private int others() {
    return records.size() - (byId.containsKey(node.id()) ? 1 : 0);
  }

  /** Runs a change, which tells whether it was one, and keeps all that is derived in step. */
  private void edit(NodeRecord record, Predicate<NodeRecord> change) {
    Usage usageBefore = record.usage();
    Advert before = record.current();
    int stampBefore = record.stamp();
    try {
      if (change.test(record) && record.derive(node.now())) {
        listener.changed(record, before);
      }
    } finally {
      usage = usage.minus(usageBefore).plus(record.usage());
      int moved = record.stamp() - stampBefore;
      if (moved != 0) {
        digest += moved;
        listener.digestChanged(record.id());
      }
      long expiry = record.nextExpiry();
      if (expiry == Nanos.NEVER) {
        remove(record.id());
      }
      sweeper.by(expiry);
    }
  }

  private static boolean lacksAny(List<?> after, List<?> before) {
    return !after.equals(before) && !new HashSet<>(after).containsAll(before);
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
          listener.changed(record, record.current());
        }
      }
      next = Math.min(next, record.nextExpiry());
    }
    // A large database is swept less often, so that a run of expiries cannot hog the thread.
    sweeper.at(Math.max(next, now + records.size() * 50L * Nanos.MICROSECOND));
  }
}
