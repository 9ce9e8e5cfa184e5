package weft.core.virtual;

import java.util.List;

/**
 * The way that a packet took.
 *
 * @param nodes from the sender to where it ended
 * @param egress the interface that it left each of them by
 * @param packet as it was at the end
 */
public record Walk(
    Outcome outcome, List<VirtualNode> nodes, List<VirtualInterface> egress, DataPacket packet) {
  /** How it ended. */
  public enum Outcome {
    DELIVERED,
    NO_ROUTE,
    /** Handed to the last node's router. */
    CAPTURED,
    /** The next hop is out of range, or the interface is silenced. */
    LINK_DOWN,
    /** It came back to a node in the same state as before. */
    LOOP
  }

  public boolean delivered() {
    return outcome == Outcome.DELIVERED;
  }

  public List<String> names() {
    return nodes.stream().map(VirtualNode::name).toList();
  }
}
