package weft.app.gateway;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.Target;
import weft.core.net.Prefix;
import weft.core.net.Scope;

/**
 * Sends traffic past a dead uplink. The host's own default route is not Weft's to remove, and beats
 * the mesh's, so without this a client whose path to the next gateway leads through this node would
 * stay cut off. The two halves of the address space beat it in turn, by being longer.
 */
final class Detour {
  private Detour() {}

  /** The state with the mesh's default route of one family repeated for both halves. */
  static ForwardingState add(ForwardingState state, boolean v6) {
    ForwardingState.Table base = state.tables().get(ForwardingState.BASE);
    Target gateway = base == null ? null : base.routes().get(Scope.of(Prefix.all(v6)));
    if (base == null || gateway == null) {
      return state;
    }
    Map<Scope, Target> routes = new LinkedHashMap<>(base.routes());
    for (String half : v6 ? List.of("::/1", "8000::/1") : List.of("0.0.0.0/1", "128.0.0.0/1")) {
      routes.putIfAbsent(Scope.parse(half), gateway);
    }
    Map<Integer, ForwardingState.Table> tables = new LinkedHashMap<>(state.tables());
    tables.put(ForwardingState.BASE, new ForwardingState.Table(base.name(), routes));
    return new ForwardingState(
        tables,
        state.rules(),
        state.groups(),
        state.edits(),
        state.meters(),
        state.watched(),
        state.silenced());
  }
}
