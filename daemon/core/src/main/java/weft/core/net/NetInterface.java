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
 * @param prefixLength that of the primary address
 */
public record NetInterface(
    String name,
    int index,
    boolean running,
    int mtu,
    LinkType detectedType,
    List<Address> addresses,
    Address broadcast,
    @Nullable Address linkLocal,
    int prefixLength) {
  /** An interface whose primary address has no subnet. */
  public NetInterface(
      String name,
      int index,
      boolean running,
      int mtu,
      LinkType detectedType,
      List<Address> addresses,
      Address broadcast,
      @Nullable Address linkLocal) {
    this(name, index, running, mtu, detectedType, addresses, broadcast, linkLocal, 32);
  }

  /** The last address of the primary address's subnet; 255.255.255.255 for a /31 or a /32. */
  public Address subnetBroadcast() {
    return addresses.isEmpty() || prefixLength > 30
        ? Address.BROADCAST
        : Address.v4(addresses.get(0).toInt() | (-1 >>> prefixLength));
  }
}
