package weft.core.host;

import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import weft.core.forwarding.ForwardingState;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.core.net.NetInterface;
import weft.core.report.Notice;

/**
 * What a router needs from its surroundings. No call may block, and none calls the router back
 * before it returns.
 */
public interface Host {
  /** A monotonic clock that starts near zero. */
  long nowNanos();

  /** The UDP sockets that should be open from now on. */
  void listen(List<NetInterface> meshInterfaces, Set<Integer> ports);

  /** Sends straight to the peer on that interface, whatever the routing tables say. */
  void send(Datagram datagram);

  /** Replaces the forwarding state. Until the first call, an earlier run's state stays in force. */
  void forward(ForwardingState state);

  /** Hands an IP packet to the forwarding plane, as if it had come in where captured ones leave. */
  void inject(Bytes ipPacket);

  /** Gives the host these addresses, in place of those given before, until the router stops. */
  default void assign(Set<Address> addresses) {}

  /** Stores what the next run starts from, in place of what was stored before. */
  void save(SavedState state);

  void notice(Notice notice);

  /**
   * Runs a long computation away from the router's thread, and then {@code done} on it, as one more
   * event. The work may read only immutable values.
   */
  <T> void offload(Supplier<T> work, Consumer<T> done);

  /**
   * Makes an immutable value that depends on the key alone. A host of many routers may give all of
   * them the same one.
   */
  default <T> T shared(Object key, Class<T> type, Supplier<T> maker) {
    return maker.get();
  }
}
