package weft.core.virtual;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.PacketEdit;
import weft.core.net.Bytes;

/** Takes a packet from kernel to kernel. */
final class Walker {
  private final List<VirtualNode> nodes = new ArrayList<>();
  private final List<VirtualInterface> egress = new ArrayList<>();
  private final Set<List<Object>> states = new HashSet<>();
  private final Set<List<Object>> cleared;
  private final boolean real;
  private DataPacket packet;

  private Walker(DataPacket packet, boolean real, Set<List<Object>> cleared) {
    this.cleared = cleared;
    this.packet = packet;
    this.real = real;
  }

  /** A {@code real} packet is counted, captured, and keeps its flow on a sticky next hop. */
  static Walk walk(VirtualNode from, DataPacket packet, boolean real) {
    Walker walker = new Walker(packet, real, Set.of());
    Walk.Outcome outcome = walker.from(from);
    return new Walk(outcome, walker.nodes, walker.egress, walker.packet);
  }

  /**
   * The nodes of a loop that the packet would enter from any of some nodes; empty if there is none.
   */
  static List<VirtualNode> loop(List<VirtualNode> senders, DataPacket packet) {
    Set<List<Object>> cleared = new HashSet<>();
    for (VirtualNode sender : senders) {
      Walker walker = new Walker(packet, false, cleared);
      if (walker.from(sender) == Walk.Outcome.LOOP) {
        List<VirtualNode> way = walker.nodes;
        return way.subList(way.indexOf(way.get(way.size() - 1)), way.size());
      }
      cleared.addAll(walker.states);
    }
    return List.of();
  }

  private Walk.Outcome from(VirtualNode sender) {
    VirtualNode node = sender;
    String ingress = PacketEdit.LOCAL;
    while (true) {
      nodes.add(node);
      List<Object> state = List.of(node, ingress, packet.dscp());
      if (cleared.contains(state)) {
        return Walk.Outcome.DELIVERED;
      } else if (!states.add(state)) {
        return Walk.Outcome.LOOP;
      }
      Verdict verdict = node.forward(packet, ingress, real);
      packet = verdict.packet();
      NextHop hop = verdict.hop();
      if (hop == null) {
        if (real && verdict.outcome() == Walk.Outcome.CAPTURED) {
          capture(node);
        }
        return verdict.outcome();
      }
      VirtualInterface out = node.radio(hop.interfaceName());
      VirtualInterface in = out.neighbor(hop.gateway());
      egress.add(out);
      out.countData(real ? packet.size() : 0, 0);
      if (in == null) {
        return Walk.Outcome.LINK_DOWN;
      }
      if (real) {
        in.receiveData(out, packet.size());
      }
      node = in.node();
      ingress = in.name();
    }
  }

  private void capture(VirtualNode node) {
    Bytes bytes = packet.toBytes();
    node.tell(router -> router.captured(bytes));
  }
}
