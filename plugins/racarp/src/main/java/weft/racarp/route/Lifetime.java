package weft.racarp.route;

import weft.core.time.Nanos;

/** When a route ends, and what still depends on it. */
public final class Lifetime {
  private long expiresAt = Nanos.LONG_AGO;
  private long usedUntil = Nanos.LONG_AGO;
  private long leasedUntil = Nanos.LONG_AGO;
  private long reliedOnUntil = Nanos.LONG_AGO;
  private long boundUntil = Nanos.LONG_AGO;
  private long brokenAt = Nanos.LONG_AGO;
  private boolean leaseDue;

  Lifetime() {}

  public long remaining(long now) {
    return Math.max(0, expiresAt - now);
  }

  /** Whether packets take the route, or a neighbour holds it as a backup for some that do. */
  public boolean inUse(long now) {
    return usedUntil > now;
  }

  /** Marks the route as in use. The next hops hear of it once it is {@code step} ahead of them. */
  public void use(long until, long step) {
    usedUntil = Math.max(usedUntil, until);
    extend(until, step);
  }

  /** Whether the next hops are due a longer lease, which they are then taken to have. */
  public boolean takeLease() {
    boolean due = leaseDue;
    if (due) {
      leasedUntil = expiresAt;
      leaseDue = false;
    }
    return due;
  }

  /** A path has come back, whose neighbour has yet to hear that the route is in use. */
  public void leaseAgain(long now) {
    leaseDue |= inUse(now);
  }

  void extend(long until, long step) {
    expiresAt = Math.max(expiresAt, until);
    leaseDue |= expiresAt - leasedUntil >= step;
  }

  /** A first path has come, whose neighbour holds it until then. */
  void begin(long until, long now) {
    expiresAt = inUse(now) ? Math.max(expiresAt, until) : until;
    leasedUntil = until;
    leaseDue = false;
  }

  /** Until when a neighbour may still send packets here for a route that is lost. */
  public long reliedOnUntil() {
    return reliedOnUntil;
  }

  /** When the route last lost its last path, other than by expiry. */
  public long brokenAt() {
    return brokenAt;
  }

  /** Whether a neighbour may have a path through this node, under the route's label. */
  boolean bound(long now) {
    return boundUntil > now;
  }

  void bind(long until) {
    boundUntil = Math.max(boundUntil, until);
  }

  void broke(long now) {
    brokenAt = now;
  }

  void relyOn(long until) {
    reliedOnUntil = Math.max(reliedOnUntil, until);
  }
}
