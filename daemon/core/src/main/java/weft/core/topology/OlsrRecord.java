package weft.core.topology;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.LinkMetrics;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.core.time.Nanos;
import weft.core.wire.Advert;
import weft.core.wire.Hna;
import weft.core.wire.Layout;
import weft.core.wire.Message;
import weft.core.wire.Mid;
import weft.core.wire.Names;
import weft.core.wire.Quality;
import weft.core.wire.Tc;

/** What a node has said in plain OLSR messages, under olsrd's rules of ordering and expiry. */
final class OlsrRecord {
  /** How long the edges of an older TC wait for the remaining fragments of a newer one. */
  private static final long FRAGMENT_WAIT = 2 * Nanos.SECOND;

  /** After this long without a TC, an older-looking one is a restart and not a straggler. */
  private static final long STRAGGLER_WINDOW = 8 * Nanos.SECOND;

  private record Edge(Quality quality, int ansn) {}

  private final Map<Address, Edge> edges = new TreeMap<>();
  private final Map<Address, Long> aliases = new TreeMap<>();
  private final Map<Prefix, Long> networks = new TreeMap<>();
  private String name = "";
  private long nameUntil = Nanos.NEVER;
  private long edgesUntil = Nanos.NEVER;
  private long oldEdgesUntil = Nanos.NEVER;
  private long tcAt = Nanos.LONG_AGO;
  private int ansn;
  private int sequence;

  /** Whether a TC is older than the last one taken. */
  boolean isStraggler(Tc tc, int tcSequence, long now) {
    int ansnBehind = (ansn - tc.ansn()) & 0xFFFF;
    boolean earlier = ((sequence - tcSequence) & 0xFFFF) < 1024;
    return now - tcAt < STRAGGLER_WINDOW
        && earlier
        && ansnBehind < 256
        && (ansnBehind > 0 || tc.whole());
  }

  int newEdges(Tc tc) {
    return (int) tc.edges().stream().filter(edge -> !edges.containsKey(edge.neighbor())).count();
  }

  int newAliases(Mid mid) {
    return (int) mid.aliases().stream().filter(alias -> !aliases.containsKey(alias)).count();
  }

  int newNetworks(Hna hna) {
    return (int) hna.networks().stream().filter(network -> !networks.containsKey(network)).count();
  }

  /** Each {@code accept} tells whether anything but an expiry changed. */
  boolean accept(Tc tc, Message message, long now) {
    ansn = tc.ansn();
    sequence = message.sequence();
    tcAt = now;
    edgesUntil = now + message.validityNanos();
    if (tc.isGoodbye()) {
      edges.clear();
      aliases.clear();
      networks.clear();
      return true;
    }
    boolean changed = false;
    for (Tc.Edge edge : tc.edges()) {
      Edge old = edges.put(edge.neighbor(), new Edge(edge.quality(), ansn));
      changed |= old == null || !old.quality().equals(edge.quality());
    }
    oldEdgesUntil = tc.whole() ? Nanos.NEVER : Math.min(oldEdgesUntil, now + FRAGMENT_WAIT);
    return (tc.whole() && dropOldEdges()) || changed;
  }

  boolean accept(Mid mid, long until) {
    int before = aliases.size();
    mid.aliases().forEach(alias -> aliases.put(alias, until));
    return aliases.size() != before;
  }

  boolean accept(Hna hna, long until) {
    int before = networks.size();
    hna.networks().forEach(network -> networks.put(network, until));
    return networks.size() != before;
  }

  boolean accept(Names names, Address originator, long until) {
    String before = name;
    names.hosts().stream()
        .filter(host -> host.address().equals(originator) || aliases.containsKey(host.address()))
        .min(Comparator.comparing(host -> !host.address().equals(originator)))
        .ifPresent(
            host -> {
              name = host.name();
              nameUntil = until;
            });
    return !name.equals(before);
  }

  /** Forgets what has run out, and tells whether anything had. */
  boolean expire(long now) {
    boolean changed = aliases.values().removeIf(until -> until <= now);
    changed |= networks.values().removeIf(until -> until <= now);
    if (edgesUntil <= now) {
      changed |= !edges.isEmpty();
      edges.clear();
      edgesUntil = Nanos.NEVER;
    }
    if (oldEdgesUntil <= now) {
      changed |= dropOldEdges();
      oldEdgesUntil = Nanos.NEVER;
    }
    if (nameUntil <= now) {
      changed = true;
      name = "";
      nameUntil = Nanos.NEVER;
    }
    return changed;
  }

  long nextExpiry() {
    long next = Math.min(nameUntil, Math.min(edgesUntil, oldEdgesUntil));
    for (long until : aliases.values()) {
      next = Math.min(next, until);
    }
    for (long until : networks.values()) {
      next = Math.min(next, until);
    }
    return next;
  }

  boolean hasEdges() {
    return !edges.isEmpty();
  }

  int edgeCount() {
    return edges.size();
  }

  int prefixCount() {
    return aliases.size() + networks.size();
  }

  Advert toAdvert() {
    List<Advert.Link> links = new ArrayList<>();
    edges.forEach(
        (neighbor, edge) -> {
          Quality quality = edge.quality();
          if (quality.usable()) {
            Layout layout = quality.layout();
            LinkMetrics metrics =
                new LinkMetrics(
                    layout.decode(quality.lq()), layout.decode(quality.nlq()), 100, 0, 0, 0);
            links.add(new Advert.Link(neighbor, 0, 0, quality, metrics));
          }
        });
    return new Advert(
        "",
        0,
        name,
        links.isEmpty() ? null : links.get(0).quality().layout(),
        List.copyOf(aliases.keySet()),
        networks.keySet().stream().map(Scope::of).toList(),
        List.of(),
        links,
        Bytes.EMPTY);
  }

  /** Messages that say all this again, valid for no longer than the edges are. */
  List<Message> toMessages(Address originator, long now) {
    List<Message> messages = new ArrayList<>();
    BiConsumer<Integer, Bytes> add =
        (type, body) ->
            messages.add(new Message(type, edgesUntil - now, originator, 1, 0, sequence, body));
    Advert advert = toAdvert();
    Tc.split(ansn, advert.edges()).forEach(tc -> add.accept(Message.LQ_TC, tc.encode()));
    Mid.split(advert.aliases()).forEach(mid -> add.accept(Message.MID, mid.encode()));
    Hna.split(advert.v4Prefixes()).forEach(hna -> add.accept(Message.HNA, hna.encode()));
    if (!name.isEmpty()) {
      add.accept(Message.NAMES, new Names(List.of(new Names.HostName(originator, name))).encode());
    }
    return messages;
  }

  long edgesUntil() {
    return edgesUntil;
  }

  private boolean dropOldEdges() {
    return edges.values().removeIf(edge -> edge.ansn() != ansn);
  }
}
