package weft.linux;

import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.ForwardingState;
import weft.core.net.Address;

/**
 * The latest of everything that the router asked for.
 *
 * @param state null until the first one, while an earlier run's stays in force
 * @param mesh each mesh interface with its address; null until the first, while the sysctls are
 *     left alone
 * @param own the addresses for the loopback device; null until the first, while an earlier run's
 *     stay
 */
record Orders(
    KernelSettings settings,
    @Nullable ForwardingState state,
    @Nullable Map<String, Address> mesh,
    @Nullable Address routerId,
    boolean ipv6,
    RouteSelection selection,
    @Nullable Set<Address> own) {
  Orders withSettings(KernelSettings next) {
    return new Orders(next, state, mesh, routerId, ipv6, selection, own);
  }

  Orders withState(ForwardingState next) {
    return new Orders(settings, next, mesh, routerId, ipv6, selection, own);
  }

  Orders withMesh(Map<String, Address> next) {
    return new Orders(settings, state, next, routerId, ipv6, selection, own);
  }

  Orders withRouterId(Address next) {
    return new Orders(settings, state, mesh, next, ipv6, selection, own);
  }

  Orders withIpv6() {
    return new Orders(settings, state, mesh, routerId, true, selection, own);
  }

  Orders withSelection(RouteSelection next) {
    return new Orders(settings, state, mesh, routerId, ipv6, next, own);
  }

  Orders withOwn(Set<Address> next) {
    return new Orders(settings, state, mesh, routerId, ipv6, selection, next);
  }

  Set<String> meshNames() {
    return meshAddresses().keySet();
  }

  Map<String, Address> meshAddresses() {
    return mesh == null ? Map.of() : mesh;
  }
}
