package weft.core.virtual;

import weft.core.net.Bytes;
import weft.core.net.Datagram;

/** What carries all that the routers send, in place of a mesh's {@link VirtualLink}s. */
public interface Medium {
  /** Takes a datagram that leaves an interface; {@link VirtualInterface#deliver} ends its way. */
  void transmit(VirtualInterface from, Datagram datagram);

  /** Takes an IP packet that a router hands to its kernel. */
  void inject(VirtualNode node, Bytes ipPacket);
}
