package weft.linux;

import org.jspecify.annotations.Nullable;
import weft.core.net.Scope;

/**
 * A route that is not Weft's, in any table but the local one.
 *
 * @param table the kernel's number; main is 254
 * @param protocol who made it: 2 the kernel (a connected network), 3 boot, 4 static, 16 DHCP
 * @param forwards false for a blackhole, unreachable, prohibit or throw route
 * @param interfaceName that of its first next hop, if it has one
 */
public record HostRoute(
    Scope scope,
    int table,
    int protocol,
    long metric,
    boolean forwards,
    @Nullable String interfaceName) {}
