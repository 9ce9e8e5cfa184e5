package weft.core.virtual;

import java.time.Duration;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import weft.core.net.Address;
import weft.core.net.Datagram;
import weft.core.net.Rate;
import weft.core.time.Nanos;

/** Two interfaces in range of each other, and what happens to the datagrams between them. */
public final class VirtualLink {
  private final VirtualMesh mesh;
  private final VirtualInterface a;
  private final VirtualInterface b;

  // By direction: from a, from b.
  private final double[] loss = new double[2];
  private final long[] freeAt = new long[2];
  private long delayNanos = 200 * Nanos.MICROSECOND;
  private long jitterNanos;
  private double duplication;
  private Rate rate = Rate.mbit(100);
  private boolean cut;
  private boolean broadcastsOnly;
  private Predicate<Datagram> filter = datagram -> true;

  VirtualLink(VirtualMesh mesh, VirtualInterface a, VirtualInterface b) {
    this.mesh = mesh;
    this.a = a;
    this.b = b;
    a.attach(this);
    b.attach(this);
  }

  public VirtualLink loss(double eachWay) {
    return loss(eachWay, eachWay);
  }

  /** The loss from the first interface to the second, and back. */
  public VirtualLink loss(double forth, double back) {
    loss[0] = forth;
    loss[1] = back;
    return this;
  }

  /** The one-way delay. */
  public VirtualLink delay(Duration delay) {
    delayNanos = delay.toNanos();
    return this;
  }

  /** A further random delay of up to this much, which reorders datagrams. */
  public VirtualLink jitter(Duration jitter) {
    jitterNanos = jitter.toNanos();
    return this;
  }

  /** The share of datagrams that arrive twice. */
  public VirtualLink duplication(double share) {
    duplication = share;
    return this;
  }

  public VirtualLink rate(Rate changed) {
    rate = changed;
    return this;
  }

  /** Lets only some datagrams through, as a firewall does. */
  public VirtualLink only(Predicate<Datagram> passing) {
    filter = passing;
    return this;
  }

  /** Loses all unicasts, data too, as a radio with a stale key does. */
  public VirtualLink broadcastsOnly(boolean on) {
    broadcastsOnly = on;
    return this;
  }

  /** A silent cut: nothing passes, and the carrier stays. */
  public VirtualLink cut() {
    cut = true;
    return this;
  }

  public VirtualLink restore() {
    cut = false;
    return this;
  }

  VirtualInterface other(VirtualInterface end) {
    return end.equals(a) ? b : a;
  }

  boolean passes(VirtualInterface from) {
    return !cut && !broadcastsOnly && loss[direction(from)] < 1;
  }

  void carry(VirtualInterface from, Datagram datagram, int frameBytes) {
    int way = direction(from);
    freeAt[way] =
        Math.max(freeAt[way], mesh.now()) + 8L * frameBytes * Nanos.SECOND / rate.bitsPerSecond();
    SplittableRandom random = mesh.random();
    boolean unicast = broadcastsOnly && other(from).has(datagram.peer());
    if (cut || unicast || random.nextDouble() < loss[way] || !filter.test(datagram)) {
      return;
    }
    Address source = from.sourceOf(datagram);
    for (int copies = random.nextDouble() < duplication ? 2 : 1; copies > 0; copies--) {
      long delay = freeAt[way] - mesh.now() + delayNanos + random.nextLong(jitterNanos + 1);
      mesh.later(delay, () -> other(from).deliver(source, datagram));
    }
  }

  private int direction(VirtualInterface from) {
    return from.equals(a) ? 0 : 1;
  }
}
