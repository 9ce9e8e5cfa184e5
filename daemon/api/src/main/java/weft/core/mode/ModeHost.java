package weft.core.mode;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.core.net.Scope;
import weft.core.report.Counters;
import weft.core.report.Notices;
import weft.core.time.Scheduler;

/** The router as its mode sees it. */
public interface ModeHost {
  /** This node's router ID. */
  Address self();

  /** The clock and the timers. */
  Scheduler scheduler();

  /** Take all random numbers from here, so that a seed fixes a run. */
  RandomGenerator random();

  /** The links that are up, with their present, undamped measurements. */
  List<LocalLink> links();

  /** The running mesh interfaces, silenced ones too, with their present readings. */
  List<LocalRadio> radios();

  /** This node's addresses and announced prefixes. */
  List<Scope> ownScopes();

  /** Whether the operator's import filter lets this node route to an announcement. */
  boolean imports(Address announcer, Scope scope);

  /** An address, or the name of a node; throws IllegalArgumentException with the cure. */
  Address resolve(String addressOrName);

  /**
   * Attaches up to {@code 32 KiB} to this node's advertisement. It reaches every node reliably,
   * late joiners too, as {@code Vertex.modeData}, and is gone when the node is. The mode should
   * compute from that copy, its own included.
   */
  void advertise(Bytes modeData);

  /** Asks for a call to {@link Mode#contribute} once the present event is handled. */
  void forwardingChanged();

  /** Sends on one of the mode's ports; a silenced or absent interface sends nothing. */
  void send(Datagram datagram);

  /** Hands an IP packet to the forwarding plane, after any forwarding change asked for so far. */
  void inject(Bytes ipPacket);

  /**
   * Runs {@code work} on another thread, so it may use only values that nobody changes. Then hands
   * its result to {@code done} on the router's thread, unless the mode has stopped.
   */
  <T> void offload(Supplier<T> work, Consumer<T> done);

  /** What an earlier run stored under this name. */
  Optional<String> stored(String name);

  /** Writes to the state directory, so do it rarely; null removes the entry. */
  void store(String name, @Nullable String value);

  /** Writes to the log and the event stream, at a limited rate. */
  Notices notices();

  /** The running totals that {@code weft show counters} lists. */
  Counters counters();
}
