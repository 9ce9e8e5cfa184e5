package weft.racarp.route;

import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Prefix;
import weft.core.wire.Malformed;
import weft.core.wire.WireReader;
import weft.core.wire.WireWriter;
import weft.racarp.node.Node;

/**
 * What neighbours may route through this node, kept in the state directory. After a crash it is
 * held like lost routes: were one forgotten, a shorter route could send its packets back to a
 * neighbour that has yet to notice.
 *
 * <p>A network has a number above all that this node has used for it. Of several announcers one may
 * lag behind, so that even a fresh number can be older than what the last run advertised.
 */
final class Networks {
  private static final String NETWORKS = "networks";
  private static final String NODES = "nodes";
  private static final int MAX_NETWORKS = 1024;
  private static final int MAX_NODES = 4096;

  private final Node node;
  private final Map<Prefix, Integer> ceilings = new TreeMap<>();
  private final Set<Address> nodes = new TreeSet<>();
  private final List<Address> earlierNodes;

  Networks(Node node) {
    this.node = node;
    try {
      for (WireReader in = read(NETWORKS); in.hasMore() && ceilings.size() < MAX_NETWORKS; ) {
        ceilings.put(in.prefix(false), (int) in.u32());
      }
      for (WireReader in = read(NODES); in.hasMore() && nodes.size() < MAX_NODES; ) {
        nodes.add(in.address());
      }
    } catch (Malformed | IllegalArgumentException damaged) {
      ceilings.clear();
      nodes.clear();
    }
    earlierNodes = List.copyOf(nodes);
    // Nodes are not forgotten one by one, so that each costs one write and no more.
    if (nodes.size() == MAX_NODES) {
      nodes.clear();
    }
  }

  Map<Prefix, Integer> all() {
    return new TreeMap<>(ceilings);
  }

  /** The nodes that earlier runs had routes to. */
  List<Address> earlierNodes() {
    return earlierNodes;
  }

  /** To be called before a number is used. */
  void remember(Prefix prefix, int sequence, Address announcer) {
    Address address = prefix.network();
    if (prefix.length() < 32
        || !address.equals(announcer)
        || node.coverage().shortestLength(address) == 0) {
      Integer ceiling = ceilings.get(prefix);
      if (ceiling == null
          ? ceilings.size() < MAX_NETWORKS
          : Sequences.newer(sequence + Origins.BLOCK / 2, ceiling)) {
        ceilings.put(prefix, sequence + Origins.BLOCK);
        saveNetworks();
      }
    } else if (!address.equals(node.self()) && nodes.size() < MAX_NODES && nodes.add(address)) {
      WireWriter out = new WireWriter();
      nodes.forEach(out::address);
      write(NODES, out);
    }
  }

  void forget(Prefix prefix) {
    if (ceilings.remove(prefix) != null) {
      saveNetworks();
    }
  }

  private void saveNetworks() {
    WireWriter out = new WireWriter();
    ceilings.forEach((prefix, ceiling) -> out.prefix(prefix).u32(ceiling));
    write(NETWORKS, out);
  }

  private WireReader read(String name) {
    return new WireReader(
        Bytes.wrap(Base64.getDecoder().decode(node.host().stored(name).orElse(""))));
  }

  private void write(String name, WireWriter out) {
    node.host().store(name, Base64.getEncoder().encodeToString(out.toBytes().toArray()));
  }
}
