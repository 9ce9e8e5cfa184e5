package weft.core.wire;

import java.util.ArrayList;
import java.util.List;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Prefix;

/**
 * The body of an HNA: IPv4 networks behind a node.
 *
 * @param refused the entries that were left out because their mask is no prefix length
 */
public record Hna(List<Prefix> networks, List<String> refused) {
  public Hna(List<Prefix> networks) {
    this(networks, List.of());
  }

  public static List<Hna> split(List<Prefix> networks) {
    return Batches.of(networks, network -> 8, Message.FLOODED_BODY_LIMIT).stream()
        .map(Hna::new)
        .toList();
  }

  public static Hna decode(Bytes body) {
    WireReader in = new WireReader(body);
    List<Prefix> networks = new ArrayList<>();
    List<String> refused = new ArrayList<>();
    while (in.hasMore()) {
      Address network = in.address();
      Address mask = in.address();
      int length = Integer.numberOfLeadingZeros(~mask.toInt());
      // A smart gateway hides its speeds behind the first byte of its default route's mask.
      boolean smartGateway = network.equals(Address.ANY) && mask.toInt() >>> 24 == 0;
      if (smartGateway || Integer.bitCount(mask.toInt()) == length) {
        networks.add(new Prefix(network, length));
      } else {
        refused.add(network + " with the mask " + mask);
      }
    }
    return new Hna(networks, refused);
  }

  public Bytes encode() {
    WireWriter out = new WireWriter();
    for (Prefix network : networks) {
      out.address(network.network()).address(Address.BROADCAST.masked(network.length()));
    }
    return out.toBytes();
  }
}
