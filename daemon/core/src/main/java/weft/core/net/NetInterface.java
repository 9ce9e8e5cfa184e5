package weft.core.net;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A network interface as the host sees it.
 *
 * @param running whether it is up and has carrier
 * @param addresses its IPv4 addresses, the primary one first
 * @param broadcast where a packet for all neighbours goes: the configured broadcast address, else
 *     255.255.255.255
 * @param linkLocal its usable IPv6 link-local address
 */
public record NetInterface(
    String name,
    int index,
    boolean running,
    int mtu,
    LinkType detectedType,
    List<Address> addresses,
    Address broadcast,
    @Nullable Address linkLocal) {}
