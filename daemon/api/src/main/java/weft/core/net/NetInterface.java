package weft.core.net;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A network interface as the host sees it.
 *
 * @param running whether it is up and has carrier
 * @param addresses its IPv4 addresses, the primary one first. A mesh interface that has none lists
 *     its link-local address in their place
 * @param broadcast where a packet for all neighbours goes: the configured broadcast address, else
 *     255.255.255.255
 * @param linkLocal its usable IPv6 link-local address
 * @param prefixLength that of the primary address
 * @param others what else is known of its addresses: of all that have an alias name or are not the
 *     primary one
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
    int prefixLength,
    Map<Address, Detail> others) {
  /**
   * The subnet and the name of one address.
   *
   * @param label the interface's name, or an alias such as "eth0:0"
   */
  public record Detail(int prefixLength, Address broadcast, String label) {}

  /** An interface of whose further addresses nothing more is known. */
  public NetInterface(
      String name,
      int index,
      boolean running,
      int mtu,
      LinkType detectedType,
      List<Address> addresses,
      Address broadcast,
      @Nullable Address linkLocal,
      int prefixLength) {
    this(
        name,
        index,
        running,
        mtu,
        detectedType,
        addresses,
        broadcast,
        linkLocal,
        prefixLength,
        Map.of());
  }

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

  public boolean hasIpv4() {
    return !addresses.isEmpty() && !addresses.get(0).v6();
  }

  public String label(Address address) {
    Detail detail = others.get(address);
    return detail == null ? name : detail.label;
  }

  /** The same interface, as if these were its addresses in this order. */
  public NetInterface withAddresses(List<Address> ordered) {
    Detail first = ordered.isEmpty() ? null : others.get(ordered.get(0));
    return new NetInterface(
        name,
        index,
        running,
        mtu,
        detectedType,
        ordered,
        first == null ? broadcast : first.broadcast,
        linkLocal,
        first == null ? prefixLength : first.prefixLength,
        others);
  }
}
