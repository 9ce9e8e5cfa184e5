package weft.core.wire;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import weft.core.net.Address;
import weft.core.net.Bytes;

/** The body of an LQ_HELLO, or of the HELLO of RFC 3626, 6.1, which lacks the qualities. */
public record Hello(long intervalNanos, int willingness, List<Entry> entries, boolean rfc) {
  public static final int WILL_NEVER = 0;
  public static final int WILL_ALWAYS = 7;

  /** The body without entries, with room for a block header per link code in use. */
  public static final int OVERHEAD_BYTES = 4 + 12 * 4;

  public static final int ENTRY_BYTES = 8;

  public Hello(long intervalNanos, int willingness, List<Entry> entries) {
    this(intervalNanos, willingness, entries, false);
  }

  /** The sender's layout, if the hello shows it. */
  public Optional<Layout> layout() {
    return rfc
        ? Optional.of(Layout.RFC3626)
        : entries.stream()
            .map(Entry::quality)
            .filter(Quality::tellsLayout)
            .map(Quality::layout)
            .findAny();
  }

  /** One address of a neighbour. */
  public record Entry(Address address, LinkState link, Role role, Quality quality) {
    int code() {
      return 4 * role.code + link.code;
    }
  }

  /** The state of the link on the sending interface. */
  public enum LinkState {
    /** The link is on another of the sender's interfaces. */
    UNSPECIFIED(0),
    HEARD(1),
    SYMMETRIC(2),
    LOST(3);

    private final int code;

    LinkState(int code) {
      this.code = code;
    }
  }

  /** What the neighbour is to the sender. */
  public enum Role {
    NONE(0),
    NEIGHBOR(1),
    RELAY(2);

    private final int code;

    Role(int code) {
      this.code = code;
    }
  }

  public static Hello decode(Bytes body) {
    return decode(body, false);
  }

  public static Hello decodeRfc(Bytes body) {
    return decode(body, true);
  }

  private static Hello decode(Bytes body, boolean rfc) {
    WireReader in = new WireReader(body);
    in.u16();
    long interval = TimeByte.decode(in.u8());
    int willingness = in.u8();
    List<Entry> entries = new ArrayList<>();
    while (in.hasMore()) {
      int code = in.u16() >> 8;
      WireReader block = new WireReader(in.bytes(in.u16() - 4));
      // RFC 3626, 6.1.1: a block with an invalid link code is skipped.
      if (code < 12) {
        LinkState link = LinkState.values()[code % 4];
        Role role = Role.values()[code / 4];
        while (block.hasMore()) {
          entries.add(
              new Entry(block.address(), link, role, rfc ? Quality.RFC3626 : Quality.read(block)));
        }
      }
    }
    return new Hello(interval, willingness, entries, rfc);
  }

  /** Writes the entries grouped by link code. */
  public Bytes encode() {
    return encode(Quality::write);
  }

  public Bytes encodeRfc() {
    return encode((quality, block) -> {});
  }

  private Bytes encode(BiConsumer<Quality, WireWriter> quality) {
    WireWriter out = new WireWriter().u16(0).u8(TimeByte.encode(intervalNanos)).u8(willingness);
    Map<Integer, WireWriter> blocks = new TreeMap<>();
    for (Entry entry : entries) {
      WireWriter block = blocks.computeIfAbsent(entry.code(), code -> new WireWriter());
      quality.accept(entry.quality(), block.address(entry.address()));
    }
    blocks.forEach(
        (code, block) -> out.u8(code).u8(0).u16(4 + block.length()).bytes(block.toBytes()));
    return out.toBytes();
  }
}
