package weft.core.forwarding;

import java.util.List;

/** Where a route sends packets. */
public sealed interface Target {
  /**
   * To one of these next hops, chosen by flow.
   *
   * @param backups standby next hops, best first, which the kernel holds as further routes at
   *     higher metrics
   */
  record Via(List<NextHop> hops, List<NextHop> backups) implements Target {
    public Via(NextHop hop) {
      this(List.of(hop), List.of());
    }
  }

  /** Through one of the state's next-hop groups. */
  record ViaGroup(int group) implements Target {}

  /** Targets without a next hop. */
  enum Local implements Target {
    /** To the router itself, which may hold the packet and inject it again. */
    CAPTURE,
    /** Nowhere: the sender gets an ICMP error. */
    UNREACHABLE
  }
}
