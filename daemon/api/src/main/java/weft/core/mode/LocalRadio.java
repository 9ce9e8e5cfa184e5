package weft.core.mode;

import weft.core.net.Address;
import weft.core.net.Radio;

/**
 * One of this node's mesh interfaces.
 *
 * @param address this node's address on it
 * @param broadcast the address that reaches all neighbours
 * @param payloadLimit the largest datagram that fits its MTU, authentication allowed for
 * @param subnetBroadcast for neighbours that hear only their subnet's broadcast address
 */
public record LocalRadio(
    String interfaceName,
    Address address,
    Address broadcast,
    int payloadLimit,
    Radio radio,
    Address subnetBroadcast) {
  /** An interface without a subnet. */
  public LocalRadio(
      String interfaceName, Address address, Address broadcast, int payloadLimit, Radio radio) {
    this(interfaceName, address, broadcast, payloadLimit, radio, broadcast);
  }
}
