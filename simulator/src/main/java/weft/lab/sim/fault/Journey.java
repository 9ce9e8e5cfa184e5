package weft.lab.sim.fault;

import weft.core.net.Address;
import weft.core.net.Scope;
import weft.core.virtual.DataPacket;

/** A packet from a node to an address or prefix. */
record Journey(Site from, Scope target, DataPacket packet) {
  private static final Address V6_SOURCE = Address.parse("2001:db8:ffff::1");
  private static final Address V4_INTERNET = Address.parse("198.51.100.1");
  private static final Address V6_INTERNET = Address.parse("3fff::1");

  static Journey of(Site from, Scope target, int port) {
    Address to = target.destination().network();
    if (target.destination().length() == 0) {
      to = target.v6() ? V6_INTERNET : V4_INTERNET;
    }
    return new Journey(
        from,
        target,
        DataPacket.udp(target.v6() ? V6_SOURCE : from.address, to, Traffic.PORT, port));
  }

  @Override
  public String toString() {
    return "from " + from + " to " + packet.destination() + " port " + packet.destinationPort();
  }
}
