package weft.core.wire;

import java.util.List;
import weft.core.forwarding.Flow;
import weft.core.net.Address;
import weft.core.net.Scope;

/** A message between Weft neighbours on {@link Ports#PROBE}. */
public sealed interface Probe {
  /** Asks for an {@link EchoReply}, which repeats both fields. */
  record Echo(int sequence, long sentNanos) implements Probe {}

  /** {@code heldMicros} is how long the echo waited at the neighbour. */
  record EchoReply(int sequence, long sentNanos, long heldMicros) implements Probe {}

  /** One of a train of packets sent back to back; {@code size} is its length on this port. */
  record TrainPacket(int train, int index, int count, int size) implements Probe {}

  /** The rate at which a train's tail arrived. */
  record TrainResult(int train, long rateBps) implements Probe {}

  /**
   * Lists all that the sender holds for the originators from {@code first} to {@code last}, and
   * asks for what it lacks.
   *
   * @param recentMillis if not zero, it lists only what has changed lately, and asks only for what
   *     has changed within this time
   */
  record Pull(int request, Address first, Address last, List<Held> held, int recentMillis)
      implements Probe {
    public Pull(int request, Address first, Address last, List<Held> held) {
      this(request, first, last, held, 0);
    }
  }

  /**
   * Stands for packets to some destinations, and is passed on wherever those might go. If it comes
   * back to its origin, so might they.
   *
   * @param planned whether it follows the routes that are waiting as well as the installed ones
   * @param flow the packets' flow, of the same address family as the destinations
   */
  record Trace(
      Address origin, int number, boolean planned, int dscp, Flow flow, List<Scope> destinations)
      implements Probe {}

  /** An originator and the version of its advertisement; 0 for an olsrd node. */
  record Held(Address originator, long version) {}

  /** Stored messages, in answer to a {@link Pull}. */
  record Stored(List<Message> messages) implements Probe {}

  /** Ends the answer to a {@link Pull}, which covered the originators up to {@code through}. */
  record PullDone(int request, Address through) implements Probe {}

  /**
   * A broadcast of the messages that a mesh of RFC 3626 nodes is spared. It has the number of the
   * OLSR packet that goes with it, and is not counted itself.
   */
  record Extensions(Packet packet) implements Probe {}

  /**
   * An OLSR packet to all neighbours over IPv6, where olsrd would misread it on its own port.
   *
   * @param copy whether it has gone out over IPv4 too, so that only those without IPv4 need it
   */
  record Multicast(Packet packet, boolean copy) implements Probe {}

  /** Asks a neighbour to prove that its signed packets are fresh. */
  record Challenge(long nonce) implements Probe {}

  /** Repeats a {@link Challenge}'s nonce under a signature. */
  record Proof(long nonce) implements Probe {}
}
