package weft.core.mode;

import java.util.Set;
import weft.core.forwarding.TrafficSample;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.net.Datagram;
import weft.core.report.Refusal;
import weft.core.report.Report;
import weft.core.report.Request;

/** A running routing mode. */
public interface Mode {
  /**
   * Adds the routes and rules that it wants now. This follows every {@link #meshChanged} and {@link
   * ModeHost#forwardingChanged}. Arcs must be those of the latest view. A destination that gets no
   * base route here takes its ETX route.
   */
  void contribute(Forwarding forwarding);

  /** The advertised topology has changed, this node's own part maybe. Never called on demand. */
  default void meshChanged(MeshView view) {}

  /**
   * A link came or went, a radio came, went or was retuned, its region or primary user changed, or
   * this node's prefixes did. A radio that has just been silenced still sends what this call sends.
   */
  default void neighborhoodChanged() {}

  /** A datagram on one of its ports, authenticated if keys are set, from anyone on the link. */
  default void receive(Datagram datagram) {}

  /** An IP packet that met a capturing route. */
  default void captured(Bytes ipPacket) {}

  /** The forwarding plane's counts, four times a second, or twice while nothing passes. */
  default void traffic(TrafficSample sample) {}

  /** The commands that it adds, such as "show reservations". */
  default Set<String> commands() {
    return Set.of();
  }

  /** Carries out one of its {@link #commands}, or throws a {@link weft.core.report.Refusal}. */
  default Report command(Request request) {
    throw Refusal.usage("this mode has no command \"" + request.command() + "\"");
  }

  /**
   * Explains the way to an address that it routes: a table "path" with a row per hop (see {@link
   * MeshView#describe}), a table "runnerUp", and whatever else tells why. The request may have
   * further arguments. A search of the graph belongs in {@link Report#later}.
   */
  void explain(Address address, Request request, Report report);

  /** Adds its own facts and tables to the answer to a core command, such as "show routes". */
  default void extend(Request request, Report report) {}

  /** Takes new settings of the same mode in stride, or returns false to be started afresh. */
  default boolean reconfigure(ModePlugin.Setup setup) {
    return false;
  }

  /**
   * The last call; its timers are cancelled afterwards.
   *
   * @param returning whether the router restarts and its neighbours keep using it meanwhile
   */
  default void stop(boolean returning) {}
}
