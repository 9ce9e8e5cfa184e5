package weft.core.net;

/**
 * The router IDs that nodes without an IPv4 address draw. They only name a node. The range is part
 * of the reserved 240.0.0.0/4, since OLSR nodes drop the messages of an originator that they could
 * not route to.
 */
public final class DrawnId {
  public static final Prefix RANGE = Prefix.parse("254.0.0.0/8");

  private DrawnId() {}

  public static boolean is(Address id) {
    return RANGE.contains(id);
  }

  /** Whether a route to this would lead to such an ID. */
  public static boolean is(Scope scope) {
    return scope.destination().length() == 32 && is(scope.destination().network());
  }
}
