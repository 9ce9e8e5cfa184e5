package weft.racarp.wire;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;

/** An AODV message (RFC 3561, section 5). Sequence numbers are 32 bits that wrap. */
public sealed interface Message {
  int PORT = 654;

  List<Extension> extensions();

  /** The first extension of a type. */
  default <T extends Extension> @Nullable T find(Class<T> type) {
    for (Extension extension : extensions()) {
      if (type.isInstance(extension)) {
        return type.cast(extension);
      }
    }
    return null;
  }

  /** All extensions of a type, in order. */
  default <T extends Extension> List<T> findAll(Class<T> type) {
    List<T> found = new ArrayList<>();
    for (Extension extension : extensions()) {
      if (type.isInstance(extension)) {
        found.add(type.cast(extension));
      }
    }
    return found;
  }

  /** Whether this is a RREQ-E, a RREP-E or a RERR-D, and not the normal form of its type. */
  default boolean isSubtype() {
    return find(Extension.Subtype.class) != null;
  }

  /** RREQ, section 5.1. */
  record RouteRequest(
      int flags,
      int hopCount,
      int id,
      Address destination,
      int destinationSequence,
      Address originator,
      int originatorSequence,
      List<Extension> extensions)
      implements Message {
    public static final int GRATUITOUS = 0x20;
    public static final int DESTINATION_ONLY = 0x10;
    public static final int UNKNOWN_SEQUENCE = 0x08;

    public boolean has(int flag) {
      return (flags & flag) != 0;
    }
  }

  /**
   * RREP, section 5.2.
   *
   * @param prefixSize 0 for a route to one host
   */
  record RouteReply(
      int flags,
      int prefixSize,
      int hopCount,
      Address destination,
      int destinationSequence,
      Address originator,
      long lifetimeMillis,
      List<Extension> extensions)
      implements Message {
    public static final int ACK_REQUIRED = 0x40;

    /** Section 6.9. */
    public boolean isHello() {
      return hopCount == 0 && originator.equals(destination);
    }

    /** This reply with other flags and extensions. */
    public RouteReply with(int newFlags, List<Extension> newExtensions) {
      return new RouteReply(
          newFlags,
          prefixSize,
          hopCount,
          destination,
          destinationSequence,
          originator,
          lifetimeMillis,
          newExtensions);
    }
  }

  /** RERR, section 5.3. */
  record RouteError(int flags, List<Unreachable> destinations, List<Extension> extensions)
      implements Message {
    public static final int NO_DELETE = 0x80;
  }

  /** One entry of a RERR. */
  record Unreachable(Address destination, int sequence) {}

  /** RREP-ACK, section 5.4. */
  record ReplyAck(List<Extension> extensions) implements Message {}
}
