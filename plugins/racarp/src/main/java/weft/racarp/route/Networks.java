package weft.racarp.route;

import java.util.Base64;
import java.util.Map;
import java.util.TreeMap;
import weft.core.net.Bytes;
import weft.core.net.Prefix;
import weft.core.wire.Malformed;
import weft.core.wire.WireReader;
import weft.core.wire.WireWriter;
import weft.racarp.node.Node;

/**
 * The networks that neighbours may route through this node, kept in the state directory. After a
 * crash they are held like lost routes: were one forgotten, a default route could send its packets
 * back to a neighbour that has yet to notice.
 */
final class Networks {
  private static final String STORED = "networks";
  private static final int MAX_NETWORKS = 1024;

  private final Node node;
  private final Map<Prefix, Integer> sequences = new TreeMap<>();

  Networks(Node node) {
    this.node = node;
    try {
      WireReader in =
          new WireReader(
              Bytes.wrap(Base64.getDecoder().decode(node.host().stored(STORED).orElse(""))));
      while (in.hasMore() && sequences.size() < MAX_NETWORKS) {
        sequences.put(in.prefix(false), (int) in.u32());
      }
    } catch (Malformed | IllegalArgumentException damaged) {
      sequences.clear();
    }
  }

  /** Each with a sequence number that it once had. */
  Map<Prefix, Integer> all() {
    return new TreeMap<>(sequences);
  }

  /** The nodes' own addresses are left out: they are many, and no default route reaches them. */
  void remember(Prefix prefix, int sequence) {
    boolean network =
        prefix.length() < 32
            ? prefix.length() > 0
            : node.coverage().shortestLength(prefix.network()) == 0;
    if (network
        && sequences.size() < MAX_NETWORKS
        && sequences.putIfAbsent(prefix, sequence) == null) {
      save();
    }
  }

  void forget(Prefix prefix) {
    if (sequences.remove(prefix) != null) {
      save();
    }
  }

  private void save() {
    WireWriter out = new WireWriter();
    sequences.forEach((prefix, sequence) -> out.prefix(prefix).u32(sequence));
    node.host().store(STORED, Base64.getEncoder().encodeToString(out.toBytes().toArray()));
  }
}
