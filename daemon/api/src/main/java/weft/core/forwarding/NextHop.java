package weft.core.forwarding;

import weft.core.net.Address;

/**
 * A neighbour to hand packets to, taken to be on the link whatever its address. An IPv4 route may
 * have one with an IPv6 link-local address (RFC 9229).
 *
 * @param weight its share of the flows among several next hops, 1 to 256
 */
public record NextHop(String interfaceName, Address gateway, int weight) {
  public NextHop(String interfaceName, Address gateway) {
    this(interfaceName, gateway, 1);
  }
}
