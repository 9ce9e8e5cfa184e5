package weft.linux;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.ForwardingState;
import weft.core.net.Address;

/**
 * The latest of everything that the router asked for.
 *
 * @param state null until the first one, while an earlier run's stays in force
 * @param mesh null until the first set, while the sysctls are left alone
 */
record Orders(
    KernelSettings settings,
    @Nullable ForwardingState state,
    @Nullable Set<String> mesh,
    @Nullable Address routerId,
    boolean ipv6) {
  Set<String> meshNames() {
    return mesh == null ? Set.of() : mesh;
  }
}
