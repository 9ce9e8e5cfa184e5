package weft.core.node;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import weft.core.host.SavedState;
import weft.core.net.Address;
import weft.core.net.DrawnId;
import weft.core.wire.AdvertPart;

/**
 * What a router carries from run to run. Routers run on flash, so the two counters are stored as
 * bounds far ahead of their values: one write at the start, then one per thousands of messages.
 */
public final class Memory {
  private static final String MESSAGE = "sequence.message";
  private static final String VERSION = "sequence.version";
  private static final String DRAWN_ID = "router-id";

  // olsrd takes a TC at once if it is under 8192 messages and 1024 ANSNs ahead of the last.
  private static final int MESSAGE_BLOCK = 8000;
  private static final int VERSION_BLOCK = 1000;

  /**
   * A run that keeps being outbid has a twin, and must not leap and write for as long as it lasts.
   */
  private static final int MAX_LEAPS = 4;

  private final Map<String, String> entries;
  private final RandomGenerator random;
  private final Consumer<SavedState> store;
  private final long firstVersion;
  private long message;
  private long version;
  private long messageBound;
  private long versionBound;
  private int leaps;

  public Memory(SavedState saved, Consumer<SavedState> store, RandomGenerator random) {
    this.entries = new TreeMap<>(saved.entries());
    this.store = store;
    this.random = random;
    message = number(MESSAGE).orElseGet(() -> random.nextInt(0x10000));
    version = number(VERSION).orElseGet(() -> random.nextInt(0x10000));
    // Copies of one state directory share a drawn ID, and would pass for one node at equal
    // versions.
    version += entries.containsKey(DRAWN_ID) ? random.nextInt(versionBlock()) : 0;
    firstVersion = version & AdvertPart.MAX_VERSION;
  }

  /** The ID for a node without IPv4: the one that it has had, or a new one. */
  public Address drawnId() {
    return address(DRAWN_ID).filter(DrawnId::is).orElseGet(this::drawId);
  }

  public Address drawId() {
    Address id = Address.v4(DrawnId.RANGE.network().toInt() + random.nextInt(1, (1 << 24) - 1));
    put(DRAWN_ID, id.toString());
    return id;
  }

  /** Whether no earlier run of this node can have advertised a version. */
  public boolean unused(long advertised) {
    return AdvertPart.newer(advertised, firstVersion);
  }

  /** A stored address; empty if there is none or it is damaged. */
  public Optional<Address> address(String name) {
    try {
      return get(name).map(Address::parse);
    } catch (IllegalArgumentException damaged) {
      return Optional.empty();
    }
  }

  /** A stored count; empty if there is none or it is damaged. */
  public OptionalLong number(String name) {
    String text = entries.getOrDefault(name, "");
    return text.matches("[0-9]{1,10}") && Long.parseLong(text) < AdvertPart.MAX_VERSION
        ? OptionalLong.of(Long.parseLong(text))
        : OptionalLong.empty();
  }

  public Optional<String> get(String name) {
    return Optional.ofNullable(entries.get(name));
  }

  /** Stores an entry, or removes it for null. */
  public void put(String name, @Nullable String value) {
    String old = value == null ? entries.remove(name) : entries.put(name, value);
    if (!Objects.equals(old, value)) {
      save();
    }
  }

  int nextMessageSequence() {
    message++;
    keepAhead();
    return (int) message & 0xFFFF;
  }

  /**
   * A version above all earlier ones of this node, and above {@code floor}, which another run has
   * used unless it is 0. Some nodes may hold that run's next versions, and would take an equal one
   * for theirs. So it leaps, and by a random step, which a third run will not repeat.
   */
  public long nextVersion(long floor) {
    if (floor != 0 && !AdvertPart.newer(version & AdvertPart.MAX_VERSION, floor)) {
      version += (floor - version) & AdvertPart.MAX_VERSION;
      version += leaps++ < MAX_LEAPS ? random.nextInt(VERSION_BLOCK / 10, VERSION_BLOCK) : 0;
    }
    version += (version & AdvertPart.MAX_VERSION) == AdvertPart.MAX_VERSION ? 2 : 1;
    keepAhead();
    return version & AdvertPart.MAX_VERSION;
  }

  private void keepAhead() {
    if (message > messageBound || version > versionBound) {
      messageBound = message + MESSAGE_BLOCK;
      versionBound = version + versionBlock();
      entries.put(MESSAGE, Long.toString(messageBound & 0xFFFF));
      entries.put(VERSION, Long.toString(versionBound & AdvertPart.MAX_VERSION));
      save();
    }
  }

  /** With a drawn ID, half is left for the random step at the start. */
  private int versionBlock() {
    return entries.containsKey(DRAWN_ID) ? VERSION_BLOCK / 2 : VERSION_BLOCK;
  }

  private void save() {
    store.accept(new SavedState(new TreeMap<>(entries)));
  }
}
