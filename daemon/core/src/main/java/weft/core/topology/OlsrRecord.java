package weft.core.topology;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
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
import weft.core.wire.TimeByte;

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
  private long goodbyeAt = Nanos.LONG_AGO;
  private int goodbyeSequence;
  private int restarts;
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

  /** Whether a message was sent before the goodbye that has overtaken it. */
  boolean predatesGoodbye(Message message, long now) {
    return now - goodbyeAt < STRAGGLER_WINDOW
        && ((goodbyeSequence - message.sequence()) & 0xFFFF) < 1024;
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
    restarts += (short) (tc.ansn() - ansn) < 0 ? 1 : 0;
    ansn = tc.ansn();
    sequence = message.sequence();
    tcAt = now;
    edgesUntil = now + message.validityNanos();
    if (tc.isGoodbye() && message.type() == Message.LQ_TC) {
      goodbyeAt = now;
      goodbyeSequence = sequence;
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

  /** How often its ANSN has gone back; olsrd starts each run at 0. */
  int restarts() {
    return restarts;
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
        Bytes.EMPTY,
        0);
  }

  /** Messages that say all this again, each part valid for as long as it has left. */
  List<Message> toMessages(Address originator, long now) {
    List<Message> messages = new ArrayList<>();
    Advert advert = toAdvert();
    for (Tc tc : Tc.split(ansn, advert.edges())) {
      messages.add(
          advert.layout() == Layout.RFC3626
              ? message(Message.TC, edgesUntil - now, originator, tc.encodeRfc())
              : message(Message.LQ_TC, edgesUntil - now, originator, tc.encode()));
    }
    byValidity(aliases, now)
        .forEach(
            (left, some) ->
                Mid.split(some)
                    .forEach(
                        mid -> messages.add(message(Message.MID, left, originator, mid.encode()))));
    byValidity(networks, now)
        .forEach(
            (left, some) ->
                Hna.split(some)
                    .forEach(
                        hna -> messages.add(message(Message.HNA, left, originator, hna.encode()))));
    if (!name.isEmpty()) {
      Names names = new Names(List.of(new Names.HostName(originator, name)));
      messages.add(message(Message.NAMES, nameUntil - now, originator, names.encode()));
    }
    messages.removeIf(message -> message.validityNanos() < NodeRecord.LEAST_VALIDITY);
    return messages;
  }

  private Message message(int type, long validity, Address originator, Bytes body) {
    return new Message(type, validity, originator, 1, 0, sequence, body);
  }

  private static <T> Map<Long, List<T>> byValidity(Map<T, Long> entries, long now) {
    Map<Long, List<T>> groups = new TreeMap<>();
    entries.forEach(
        (entry, until) -> {
          long left = TimeByte.decode(TimeByte.encode(until - now));
          groups.computeIfAbsent(left, absent -> new ArrayList<>()).add(entry);
        });
    return groups;
  }

  long edgesUntil() {
    return edgesUntil;
  }

  private boolean dropOldEdges() {
    return edges.values().removeIf(edge -> edge.ansn() != ansn);
  }
}
