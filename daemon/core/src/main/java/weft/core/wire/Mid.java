package weft.core.wire;

import java.util.ArrayList;
import java.util.List;
import weft.core.net.Address;
import weft.core.net.Bytes;

/** The body of a MID: a node's interface addresses other than its main one. */
public record Mid(List<Address> aliases) {
  public static List<Mid> split(List<Address> aliases) {
    return Batches.of(aliases, alias -> 4, Message.FLOODED_BODY_LIMIT).stream()
        .map(Mid::new)
        .toList();
  }

  public static Mid decode(Bytes body) {
    WireReader in = new WireReader(body);
    List<Address> aliases = new ArrayList<>();
    while (in.hasMore()) {
      aliases.add(in.address());
    }
    return new Mid(aliases);
  }

  public Bytes encode() {
    WireWriter out = new WireWriter();
    aliases.forEach(out::address);
    return out.toBytes();
  }
}
