package weft.core.forwarding;

import weft.core.net.Prefix;

/**
 * Packets of one direction of a conversation. A zero protocol or port matches any.
 *
 * @param protocol the IP protocol number
 */
public record Flow(Prefix from, Prefix to, int protocol, int sourcePort, int destinationPort) {
  public static final int TCP = 6;
  public static final int UDP = 17;

  /** All packets of one address family. */
  public static Flow any(boolean v6) {
    return new Flow(Prefix.all(v6), Prefix.all(v6), 0, 0, 0);
  }

  public Flow reversed() {
    return new Flow(to, from, protocol, destinationPort, sourcePort);
  }
}
