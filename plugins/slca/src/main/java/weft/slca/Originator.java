package weft.slca;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import weft.core.mode.ModeHost;
import weft.core.net.Bytes;
import weft.core.settings.Values;
import weft.core.time.Nanos;
import weft.core.time.Timer;
import weft.core.wire.Malformed;
import weft.slca.bulletin.Bulletin;
import weft.slca.bulletin.BulletinCodec;
import weft.slca.bulletin.Demand;
import weft.slca.plan.Grant;
import weft.slca.plan.Plan;
import weft.slca.reservation.Book;
import weft.slca.reservation.Reservation;

/** Keeps this node's own reservations: it advertises, refreshes, stores and ends them. */
final class Originator {
  private static final String STORED = "reservations";

  private final ModeHost host;
  private final Book book;
  private final Timer refresh;
  private final Timer expiry;
  private Map<Reservation.Key, Grant.State> states = Map.of();
  private List<Bulletin.Load> loads = List.of();
  private List<Reservation.Key> idle = List.of();
  private long lifetimeNanos;
  private int serial;

  Originator(ModeHost host) {
    this.host = host;
    book = new Book(host.self());
    refresh = host.scheduler().timer(this::advertise);
    expiry = host.scheduler().timer(this::expire);
    serial = host.random().nextInt();
    host.stored(STORED).ifPresent(this::restore);
  }

  Book book() {
    return book;
  }

  void configure(SlcaSettings settings) {
    lifetimeNanos = settings.lifetimeNanos();
    book.configure(settings.reservations());
    for (int size = book.entries().size(); size > Bulletin.MAX_RESERVATIONS; size--) {
      Book.Entry last =
          book.entries().stream()
              .filter(entry -> entry.kind() != Book.Kind.CONFIGURED)
              .max(Comparator.comparing(Book.Entry::reservation))
              .orElseThrow();
      drop(last, "removed", "gave its place to a configured one");
    }
    changed();
  }

  /** Enters a new reservation, or a known one with another tenure. */
  void put(Book.Entry entry) {
    Reservation reservation = entry.reservation();
    if (book.find(reservation.key()).isEmpty()) {
      tell("added", reservation, "reserves " + reservation.terms().rate());
    }
    book.put(entry);
    changed();
  }

  void remove(Book.Entry entry) {
    drop(entry, "removed", "was removed");
    changed();
  }

  /** Advertises what this node has measured. */
  void measured(List<Bulletin.Load> newLoads, List<Reservation.Key> newIdle) {
    loads = newLoads;
    idle = newIdle;
    advertise();
  }

  /** Tells of reservations that fare differently now, and releases those idle at both ends. */
  void planned(Plan plan) {
    Map<Reservation.Key, Grant.State> before = states;
    states = new HashMap<>();
    for (Grant grant : plan.grants()) {
      Reservation.Key key = grant.reservation().key();
      Book.Entry entry = book.find(key).orElse(null);
      if (entry == null) {
        continue;
      }
      states.put(key, grant.state());
      if (isIdle(grant, plan.demand())) {
        drop(entry, "idle", "carried nothing and was released");
        changed();
      } else if (grant.state() != before.getOrDefault(key, Grant.State.ACTIVE)) {
        tell(
            grant.state() == Grant.State.ACTIVE ? "restored" : "degraded",
            grant.reservation(),
            "is now " + Values.word(grant.state()) + ": " + Wording.verdict(plan, grant));
      }
    }
  }

  private static boolean isIdle(Grant grant, Demand demand) {
    List<Integer> nodes = grant.nodes();
    return grant.reservation().terms().idleSeconds() > 0
        && !nodes.isEmpty()
        && Stream.of(nodes.get(0), nodes.get(nodes.size() - 1))
            .allMatch(
                end -> demand.bulletins().get(end).idle().contains(grant.reservation().key()));
  }

  private void expire() {
    for (Book.Entry entry : book.entries()) {
      if (entry.endsAt() <= host.scheduler().now()) {
        drop(entry, "expired", "was not renewed and has ended");
      }
    }
    changed();
  }

  private void drop(Book.Entry entry, String event, String text) {
    book.remove(entry);
    tell(event, entry.reservation(), text);
  }

  private void tell(String event, Reservation reservation, String text) {
    host.counters().count("reservations." + event);
    host.notices()
        .info(
            "reservation-" + event,
            "reservation " + reservation.key() + " (" + reservation.conversation() + ") " + text);
  }

  private void changed() {
    expiry.at(book.nextEnd());
    store();
    advertise();
  }

  private void advertise() {
    long now = host.scheduler().now();
    List<Bulletin.Claim> claims = new ArrayList<>();
    for (Book.Entry entry : book.entries()) {
      long validNanos = Math.max(0, Math.min(now + lifetimeNanos, entry.endsAt()) - now);
      claims.add(
          new Bulletin.Claim(entry.reservation(), -Math.floorDiv(-validNanos, Nanos.MILLISECOND)));
    }
    refresh.at(claims.isEmpty() ? Nanos.NEVER : now + lifetimeNanos / 3);
    host.advertise(BulletinCodec.encode(new Bulletin(serial++, claims, loads, idle)));
  }

  /** Standing reservations are stored as a bulletin in hexadecimal, and only when they change. */
  private void store() {
    List<Bulletin.Claim> standing =
        book.entries().stream()
            .filter(entry -> entry.kind() == Book.Kind.STANDING)
            .map(entry -> new Bulletin.Claim(entry.reservation(), 0))
            .toList();
    String text = BulletinCodec.encode(new Bulletin(0, standing, List.of(), List.of())).toString();
    if (!text.equals(host.stored(STORED).orElse(""))) {
      host.store(STORED, text.isEmpty() ? null : text);
    }
  }

  private void restore(String text) {
    try {
      BulletinCodec.decode(host.self(), Bytes.wrap(HexFormat.of().parseHex(text.strip())))
          .claims()
          .forEach(claim -> book.put(Book.Entry.standing(claim.reservation())));
    } catch (Malformed | IllegalArgumentException damaged) {
      host.notices()
          .warn(
              "reservations-lost",
              "the reservations in the state directory are damaged; add them again");
    }
  }
}
