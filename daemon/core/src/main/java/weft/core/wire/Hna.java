package weft.core.wire;

import java.util.ArrayList;
import java.util.List;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Prefix;

/** The body of an HNA: IPv4 networks behind a node. */
public record Hna(List<Prefix> networks) {
  public static List<Hna> split(List<Prefix> networks) {
    return Batches.of(networks, network -> 8, Message.FLOODED_BODY_LIMIT).stream()
        .map(Hna::new)
        .toList();
  }

  public static Hna decode(Bytes body) {
    WireReader in = new WireReader(body);
    List<Prefix> networks = new ArrayList<>();
    while (in.hasMore()) {
      // Only the leading ones count: a smart gateway hides its speeds in the rest of the mask.
      networks.add(new Prefix(in.address(), Integer.numberOfLeadingZeros(~(int) in.u32())));
    }
    return new Hna(networks);
  }

  public Bytes encode() {
    WireWriter out = new WireWriter();
    for (Prefix network : networks) {
      out.address(network.network()).address(Address.BROADCAST.masked(network.length()));
    }
    return out.toBytes();
  }
}
