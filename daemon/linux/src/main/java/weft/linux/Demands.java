package weft.linux;

import java.util.Map;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.Target;
import weft.core.net.Scope;

/** What a forwarding state needs from the host besides its routes. */
record Demands(boolean ipv6, boolean multipath, boolean capture) {
  static final Demands NONE = new Demands(false, false, false);

  /** The demands after a new state. Those on sysctls last, so as not to flap with the routes. */
  Demands and(ForwardingState state) {
    boolean anyIpv6 = ipv6;
    boolean anyMultipath = multipath || !state.groups().isEmpty();
    boolean anyCapture = false;
    for (ForwardingState.Table table : state.tables().values()) {
      for (Map.Entry<Scope, Target> route : table.routes().entrySet()) {
        anyIpv6 |= route.getKey().v6();
        anyMultipath |= route.getValue() instanceof Target.Via via && via.hops().size() > 1;
        anyCapture |= route.getValue() == Target.Local.CAPTURE;
      }
    }
    return new Demands(anyIpv6, anyMultipath, anyCapture);
  }
}
