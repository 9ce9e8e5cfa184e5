package weft.racarp.node;

import weft.core.forwarding.NextHop;
import weft.core.net.Address;
import weft.racarp.wire.Extension.Step;

/**
 * A neighbour on one channel.
 *
 * @param neighborRadio the ID of the radio at the other end
 * @param cost what the link adds to a path, at least 1
 * @param plain whether the neighbour speaks only RFC 3561, so that nothing measures the link
 */
public record Link(NextHop hop, int neighborRadio, Step step, long cost, boolean plain) {
  /** An ETX of 1 in a {@link Step}. */
  public static final int ETX_ONE = 256;

  /** The neighbour's router ID; a plain node's address. */
  public Address neighbor() {
    return step.to();
  }
}
