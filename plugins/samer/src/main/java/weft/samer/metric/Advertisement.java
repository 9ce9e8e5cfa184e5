package weft.samer.metric;

import java.util.Map;
import java.util.TreeMap;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.wire.Field;
import weft.core.wire.Malformed;
import weft.core.wire.WireReader;
import weft.core.wire.WireWriter;

/**
 * The mode's data in a node's advertisement, as type-length-value fields. Field 1 lists links, in
 * seven bytes each: the neighbour's router ID, the free share, the standing share, and flags.
 */
public record Advertisement(Map<Address, Availability> links) {
  public static final Advertisement EMPTY = new Advertisement(Map.of());

  private static final int LINKS = 1;
  private static final int HELD = 1;

  /** As many as fit the 32 KiB that a mode may advertise. */
  private static final int MOST_LINKS = 4600;

  /** Reads bytes from the network; throws {@link Malformed}. */
  public static Advertisement decode(Bytes data) {
    Map<Address, Availability> links = new TreeMap<>();
    for (Field field : Field.readAll(new WireReader(data))) {
      WireReader in = field.reader();
      while (field.type() == LINKS && in.hasMore()) {
        links.put(in.address(), new Availability(share(in), share(in), (in.u8() & HELD) != 0));
      }
    }
    return new Advertisement(links);
  }

  private static int share(WireReader in) {
    int percent = in.u8();
    if (percent < 1 || percent > 100) {
      throw new Malformed("a share of " + percent + "%");
    }
    return percent;
  }

  public Availability of(Address neighbor) {
    return links.getOrDefault(neighbor, Availability.IDLE);
  }

  public Bytes encode() {
    WireWriter list = new WireWriter();
    new TreeMap<>(links)
        .entrySet().stream()
            .filter(link -> !link.getValue().equals(Availability.IDLE))
            .limit(MOST_LINKS)
            .forEach(
                link ->
                    list.address(link.getKey())
                        .u8(link.getValue().free())
                        .u8(link.getValue().standing())
                        .u8(link.getValue().held() ? HELD : 0));
    WireWriter out = new WireWriter();
    if (list.length() > 0) {
      Field.write(out, LINKS, list);
    }
    return out.toBytes();
  }
}
