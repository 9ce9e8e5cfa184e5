package weft.core.topology;

import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import weft.core.graph.Vertex;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Radio;
import weft.core.time.Nanos;
import weft.core.wire.Advert;
import weft.core.wire.Message;

/**
 * All that is held of one originator. A Weft node's advertisement stands for all of its OLSR
 * messages; those are stored only when there is no advertisement that they belong to.
 */
public final class NodeRecord {
  /** Nothing this close to its end is handed on, or two nodes could keep it alive by turns. */
  static final long LEAST_VALIDITY = 2 * Nanos.SECOND;

  private final Address id;

  /** Its index among the database's records, in the order of their coming. */
  int number;

  @Nullable OlsrRecord olsr;
  @Nullable Assembly assembly;
  @Nullable StoredAdvert stored;
  private long version;
  private int run;
  private long advertAt;
  private long changedAt = Nanos.LONG_AGO;
  private long advertUntil = Nanos.NEVER;
  private Advert current = Advert.GONE;
  private @Nullable Vertex vertex;
  private long foreignSince = Nanos.NEVER;
  private boolean linkedToOlsrd;

  NodeRecord(Address id) {
    this.id = id;
  }

  public Address id() {
    return id;
  }

  /** What the node says of itself at present. */
  public Advert current() {
    return current;
  }

  public Vertex vertex() {
    return vertex != null ? vertex : new Vertex(id, "", List.of(), Bytes.EMPTY);
  }

  /** The version of its advertisement, or 0 if none is held. */
  public long version() {
    return version;
  }

  /** A number that changes when its daemon restarts. */
  public int run() {
    return version > 0 || olsr == null ? run : olsr.restarts();
  }

  /** When it last said something new. */
  public long changedAt() {
    return changedAt;
  }

  /** Since when it has sent TCs without an advertisement; never, for a Weft node. */
  public long foreignSince() {
    return foreignSince;
  }

  /** Whether it is a Weft node with a link to olsrd, whose own TCs may not have come this far. */
  public boolean linkedToOlsrd() {
    return linkedToOlsrd;
  }

  /** Whether it counts in the digest, and so is compared with the neighbours' databases. */
  public boolean listed() {
    return version > 0 || (olsr != null && olsr.hasEdges());
  }

  /** The messages that tell a neighbour all of this. */
  public List<Message> toMessages(long now) {
    if (stored != null) {
      long validity = advertUntil - now;
      return validity < LEAST_VALIDITY
          ? List.of()
          : stored.parts.stream()
              .map(
                  part ->
                      new Message(part.type(), validity, id, 255, 0, part.sequence(), part.body()))
              .toList();
    }
    return olsr == null || !listed() || olsr.edgesUntil() - now < LEAST_VALIDITY
        ? List.of()
        : olsr.toMessages(id, now);
  }

  boolean speaksWeft() {
    return stored != null && !stored.advert.foreign();
  }

  long advertAt() {
    return advertAt;
  }

  void setAdvert(StoredAdvert advert, int newRun, long newVersion) {
    stored = advert;
    run = newRun;
    version = newVersion;
    olsr = null;
  }

  void refreshAdvert(long now, long until) {
    advertAt = now;
    advertUntil = until;
  }

  void keepAdvertUntil(long until) {
    advertUntil = Math.max(advertUntil, until);
  }

  void endAdvertBy(long until) {
    advertUntil = Math.min(advertUntil, until);
  }

  /** Forgets what has run out, and tells whether anything that it says had. */
  boolean expire(long now) {
    boolean changed = olsr != null && olsr.expire(now);
    if (olsr != null && olsr.nextExpiry() == Nanos.NEVER) {
      olsr = null;
    }
    if (assembly != null && assembly.until() <= now) {
      assembly = null;
    }
    if (advertUntil <= now) {
      stored = null;
      version = 0;
      advertUntil = Nanos.NEVER;
      changed = true;
    }
    return changed;
  }

  long nextExpiry() {
    return Math.min(
        advertUntil,
        Math.min(
            olsr == null ? Nanos.NEVER : olsr.nextExpiry(),
            assembly == null ? Nanos.NEVER : assembly.until()));
  }

  /** Derives {@link #current} anew, and tells whether it differs. */
  boolean derive(long now) {
    Advert before = current;
    if (stored != null && speaksWeft()) {
      current = stored.advert;
      vertex = stored.vertex;
    } else {
      current = olsr == null ? Advert.GONE : olsr.toAdvert();
      vertex = new Vertex(id, current.name(), current.radios(), current.modeData());
    }
    boolean foreign = current.foreign() && !current.links().isEmpty();
    foreignSince = foreign ? Math.min(foreignSince, now) : Nanos.NEVER;
    linkedToOlsrd =
        stored != null
            && stored.usage.older() > 0
            && current.links().stream()
                .anyMatch(link -> link.neighborRadio() == Radio.FOREIGN.id());
    boolean changed = !current.equals(before);
    changedAt = changed ? now : changedAt;
    return changed;
  }

  /** What it takes of the database's limits. */
  Usage usage() {
    Usage usage = new Usage(0, 0, assembly == null ? 0 : assembly.bytes());
    usage = stored == null ? usage : usage.plus(stored.usage);
    return olsr == null
        ? usage
        : usage.plus(new Usage(olsr.prefixCount(), olsr.edgeCount(), 0, olsr.hasEdges() ? 1 : 0));
  }

  /** Its term of the digest. */
  int stamp() {
    return listed() ? (int) new SplittableRandom(id.low() << 32 | version).nextLong() : 0;
  }
}
