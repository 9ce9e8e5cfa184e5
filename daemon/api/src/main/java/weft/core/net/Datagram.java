package weft.core.net;

/**
 * A UDP datagram between neighbours, with the same port at both ends.
 *
 * @param peer the source of one that arrived; the destination, maybe a broadcast address, of one
 *     that leaves
 * @param ttl the IP time to live to send with, which only AODV gives a meaning; on arrival, the one
 *     received
 * @param urgent whether it leaves as network control, ahead of data
 */
public record Datagram(
    String interfaceName, Address peer, int port, int ttl, Bytes payload, boolean urgent) {
  public Datagram(String interfaceName, Address peer, int port, int ttl, Bytes payload) {
    this(interfaceName, peer, port, ttl, payload, true);
  }

  /** A datagram that is meant for one hop. */
  public Datagram(String interfaceName, Address peer, int port, Bytes payload) {
    this(interfaceName, peer, port, 1, payload);
  }
}
