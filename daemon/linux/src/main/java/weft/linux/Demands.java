package weft.linux;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.Target;
import weft.core.net.Scope;

/**
 * What a forwarding state needs from the host besides its routes.
 *
 * @param mixed the interfaces on which an IPv4 route has had an IPv6 next hop
 */
record Demands(boolean ipv6, boolean multipath, boolean capture, Set<String> mixed) {
  static final Demands NONE = new Demands(false, false, false, Set.of());

  /**
   * The demands after a new state. All but the capture device last, so as not to flap with the
   * routes.
   */
  Demands and(ForwardingState state, Set<String> mesh) {
    Set<String> anyMixed = new HashSet<>(mixed);
    anyMixed.retainAll(mesh);
    boolean anyIpv6 = ipv6;
    boolean anyMultipath = multipath || !state.groups().isEmpty();
    boolean anyCapture = false;
    for (ForwardingState.Table table : state.tables().values()) {
      for (Map.Entry<Scope, Target> route : table.routes().entrySet()) {
        anyIpv6 |= route.getKey().v6();
        anyMultipath |= route.getValue() instanceof Target.Via via && via.hops().size() > 1;
        anyCapture |= route.getValue() == Target.Local.CAPTURE;
        for (NextHop hop : state.hops(route.getValue())) {
          if (hop.gateway().v6() && !route.getKey().v6()) {
            anyMixed.add(hop.interfaceName());
          }
        }
      }
    }
    return new Demands(anyIpv6, anyMultipath, anyCapture, anyMixed);
  }
}
