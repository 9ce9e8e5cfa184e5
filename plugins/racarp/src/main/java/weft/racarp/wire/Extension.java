package weft.racarp.wire;

import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.core.net.Channel;
import weft.core.net.Prefix;

/** What RACARP adds to a message. All types are below 128, which a plain AODV node skips. */
public sealed interface Extension {
  /** Makes a request a RREQ-E, a reply a RREP-E, and an error a RERR-D. */
  record Subtype() implements Extension {}

  /**
   * The sender's route to the originator of a request, or to the destination of a reply.
   *
   * @param fresh whether the sequence number was made for this very discovery
   * @param plain whether the path starts at a plain node or passes one
   * @param hopCount as in the header; they differ once a plain node has relayed the message
   * @param cost the EPD in microseconds
   * @param firstHop the node next to the announcer on the path
   */
  record Metric(
      boolean fresh,
      boolean plain,
      int prefixLength,
      int hopCount,
      long cost,
      Address firstHop,
      Address announcer)
      implements Extension {}

  /**
   * Who may answer a request.
   *
   * @param renew whether the announcer must take a new sequence number first
   * @param prefixLength the shortest prefix that will do; in a RREQ-E, the very one
   */
  record Wanted(boolean renew, int prefixLength) implements Extension {}

  /** The request that a reply answers. */
  record Answers(int requestId) implements Extension {}

  /**
   * One link of the path that the metric describes, in order from the sender on.
   *
   * @param etx in units of 1/256
   * @param eldMicros equation 2, times the link's cost factor
   */
  record Step(Address to, @Nullable Channel channel, int etx, long rttMicros, long eldMicros)
      implements Extension {}

  /** The radio that a RERR-D disables or a RREQ-E enables. */
  record Band(Address router, int radio, @Nullable Channel channel) implements Extension {}

  /** Pairs a RREP with its RREP-ACK. */
  record Token(int value) implements Extension {}

  /** In a RREP-ACK: the sender still holds a path through the receiver, for this much longer. */
  record Lease(Prefix prefix, int sequence, long millis) implements Extension {}

  /** The prefix length of each entry of a RERR. */
  record Lengths(List<Integer> values) implements Extension {}
}
