package weft.slca.reservation;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.random.RandomGenerator;
import weft.core.net.Address;
import weft.core.time.Nanos;

/** The reservations that this node made. */
public final class Book {
  /** Logical times below this are places in a configuration file, which so outlast any restart. */
  private static final long FIRST_COMMAND_TIME = 1000;

  private final Address self;
  private final Map<Integer, Entry> entries = new LinkedHashMap<>();

  /** What keeps a reservation alive. */
  public enum Kind {
    /** The configuration file. */
    CONFIGURED,
    /** Nothing: it stays until it is removed, also across restarts. */
    STANDING,
    /** Renewal before its time to live is over. */
    LEASED
  }

  /** A reservation and its tenure; only a lease has a time to live and an end. */
  public record Entry(Reservation reservation, Kind kind, long ttlNanos, long endsAt) {
    public static Entry standing(Reservation reservation) {
      return new Entry(reservation, Kind.STANDING, 0, Nanos.NEVER);
    }

    public static Entry leased(Reservation reservation, long ttlNanos, long now) {
      return new Entry(reservation, Kind.LEASED, ttlNanos, now + ttlNanos);
    }
  }

  public Book(Address self) {
    this.self = self;
  }

  public List<Entry> entries() {
    return List.copyOf(entries.values());
  }

  public Optional<Entry> find(int id) {
    return Optional.ofNullable(entries.get(id));
  }

  public Optional<Entry> find(Reservation.Key key) {
    return key.originator().equals(self) ? find(key.id()) : Optional.empty();
  }

  /** Adds an entry, or replaces the one with its ID. */
  public void put(Entry entry) {
    entries.put(entry.reservation().key().id(), entry);
  }

  public void remove(Entry entry) {
    entries.remove(entry.reservation().key().id());
  }

  /** A new reservation, later than all known ones and with an ID of its own; not yet entered. */
  public Reservation draft(Terms terms, List<Reservation> known, RandomGenerator random) {
    long time = FIRST_COMMAND_TIME;
    Set<Integer> taken = new HashSet<>(entries.keySet());
    for (Reservation other : known) {
      time = Math.max(time, other.logicalTime() + 1);
      taken.add(other.key().id());
    }
    int id = random.nextInt();
    while (taken.contains(id)) {
      id = random.nextInt();
    }
    return new Reservation(
        new Reservation.Key(self, id), Math.min(time, Reservation.END_OF_TIME), terms);
  }

  /** Replaces the configured reservations, which take over from others of the same conversation. */
  public void configure(List<Terms> configured) {
    Set<Conversation> conversations = new HashSet<>();
    configured.forEach(terms -> conversations.add(terms.conversation().canonical()));
    entries
        .values()
        .removeIf(
            entry ->
                entry.kind() == Kind.CONFIGURED
                    || conversations.contains(entry.reservation().conversation().canonical()));
    for (int place = 0; place < configured.size(); place++) {
      Terms terms = configured.get(place);
      // The ID follows from the conversation, so that it is the same in every run.
      int id = (self + " " + terms.conversation()).hashCode() * 0x9E3779B9;
      while (entries.containsKey(id)) {
        id++;
      }
      Reservation reservation = new Reservation(new Reservation.Key(self, id), place, terms);
      put(new Entry(reservation, Kind.CONFIGURED, 0, Nanos.NEVER));
    }
  }

  /** When the next lease ends. */
  public long nextEnd() {
    return entries.values().stream().mapToLong(Entry::endsAt).min().orElse(Nanos.NEVER);
  }
}
