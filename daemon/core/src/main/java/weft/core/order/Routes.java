package weft.core.order;

import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.ForwardingState;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.Target;
import weft.core.net.Scope;

/**
 * A forwarding state, and the further next hops that its base routes may turn to at any moment.
 * Next hops count without their weights here.
 */
public record Routes(ForwardingState state, Map<Scope, Set<NextHop>> standby) {
  static final Routes NONE = new Routes(ForwardingState.EMPTY, Map.of());

  Map<Scope, Target> table(int number) {
    return state.routes(number);
  }

  /** Wherever a route may send packets; the set is the caller's. */
  Set<NextHop> hops(int table, Scope scope) {
    Set<NextHop> hops = hops(table(table).get(scope));
    if (table == ForwardingState.BASE) {
      addPlain(standby.getOrDefault(scope, Set.of()), hops);
    }
    return hops;
  }

  Set<NextHop> hops(@Nullable Target target) {
    Set<NextHop> hops = new LinkedHashSet<>();
    if (target instanceof Target.Via via) {
      addPlain(via.hops(), hops);
    } else if (target instanceof Target.ViaGroup via && state.groups().containsKey(via.group())) {
      addPlain(group(via).hops(), hops);
    }
    return hops;
  }

  ForwardingState.Group group(Target.ViaGroup via) {
    return Objects.requireNonNull(state.groups().get(via.group()));
  }

  private static void addPlain(Iterable<NextHop> weighted, Set<NextHop> hops) {
    weighted.forEach(hop -> hops.add(new NextHop(hop.interfaceName(), hop.gateway())));
  }
}
