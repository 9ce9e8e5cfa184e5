package weft.linux.sysctl;

import java.util.List;
import java.util.Set;
import weft.core.net.NetInterface;

/**
 * What the sysctls must allow.
 *
 * @param captureDevice its name, whether it exists or not
 * @param ipv6 whether IPv6 is forwarded
 * @param mixed the interfaces on which IPv4 has IPv6 next hops
 * @param multipath whether any route has several next hops
 */
public record Needs(
    List<NetInterface> interfaces,
    Set<String> mesh,
    String captureDevice,
    boolean ipv6,
    Set<String> mixed,
    boolean multipath) {}
