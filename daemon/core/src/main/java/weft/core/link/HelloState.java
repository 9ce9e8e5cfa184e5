package weft.core.link;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.core.time.Nanos;
import weft.core.wire.Hello;
import weft.core.wire.Layout;
import weft.core.wire.Quality;
import weft.core.wire.WeftHello;

/** What one neighbour's hellos on one link have said, each part for as long as it is valid. */
public final class HelloState {
  private static final long MAX_HOLD = 5 * Nanos.MINUTE;
  private static final int MAX_TWO_HOP = 4096;

  /** A quarter of the range: well above the noise of the figure, and enough to change a relay. */
  private static final int DELIVERY_STEP = 64;

  /** {@code delivery} is the share of the neighbour's packets that arrive there, 255 for all. */
  private record TwoHop(long until, int delivery) {}

  private final Map<Address, TwoHop> twoHop = new HashMap<>();
  private @Nullable WeftHello weft;
  private @Nullable Layout layout;
  private Quality reported = Quality.NONE;
  private boolean unaware;
  private int willingness;
  private long intervalNanos;
  private long firstHeardAt = Nanos.NEVER;
  private long heardUntil;
  private long symmetricUntil = Nanos.LONG_AGO;
  private long selectedUntil = Nanos.LONG_AGO;
  private long namedAt = Nanos.LONG_AGO;

  /** Takes a hello, or one fragment of it, and tells whether the two-hop set changed. */
  boolean accept(
      Hello hello, @Nullable WeftHello extension, long validityNanos, Address own, long now) {
    long until = now + validityNanos;
    boolean changed = willingness != hello.willingness();
    weft = extension;
    willingness = hello.willingness();
    intervalNanos = hello.intervalNanos();
    firstHeardAt = Math.min(firstHeardAt, now);
    heardUntil = until;
    hello.layout().ifPresent(shown -> layout = shown);
    for (Hello.Entry entry : hello.entries()) {
      if (entry.address().equals(own)) {
        aboutUs(entry, now, until);
      } else if (entry.role() == Hello.Role.NONE) {
        changed |= twoHop.remove(entry.address()) != null;
      } else if (twoHop.size() < MAX_TWO_HOP || twoHop.containsKey(entry.address())) {
        TwoHop old = twoHop.get(entry.address());
        int delivery = entry.quality().nlq();
        boolean same = old != null && Math.abs(old.delivery() - delivery) < DELIVERY_STEP;
        twoHop.put(
            entry.address(), new TwoHop(until, old != null && same ? old.delivery() : delivery));
        changed |= !same;
      }
    }
    if (extension != null && extension.holdMillis() > 0) {
      heardUntil = now + Math.min(MAX_HOLD, extension.holdMillis() * Nanos.MILLISECOND);
      symmetricUntil = symmetricUntil > now ? heardUntil : symmetricUntil;
    }
    return twoHop.values().removeIf(far -> far.until() <= now) || changed;
  }

  private void aboutUs(Hello.Entry entry, long now, long until) {
    unaware = entry.link() == Hello.LinkState.HEARD;
    boolean here = entry.link() != Hello.LinkState.UNSPECIFIED;
    reported = here ? entry.quality() : Quality.NONE;
    namedAt = here ? now : namedAt;
    symmetricUntil = here && entry.link() != Hello.LinkState.LOST ? until : Nanos.LONG_AGO;
    selectedUntil = entry.role() == Hello.Role.RELAY ? until : Nanos.LONG_AGO;
  }

  /** The latest extension; null from an olsrd node. */
  public @Nullable WeftHello weft() {
    return weft;
  }

  public boolean has(int flag) {
    return weft != null && weft.has(flag);
  }

  /** Whether the neighbour is restarting and has asked to be kept meanwhile. */
  public boolean holding() {
    return weft != null && weft.holdMillis() > 0;
  }

  /** The layout that the neighbour writes, once it has shown. */
  public @Nullable Layout layout() {
    return layout;
  }

  public int willingness() {
    return willingness;
  }

  /** The addresses of the neighbour's neighbours. */
  public Set<Address> twoHop() {
    return twoHop.keySet();
  }

  /** The share of the neighbour's packets that reach one of its neighbours, from 0 to 1. */
  public double delivery(Address target) {
    TwoHop far = twoHop.get(target);
    return far == null ? 0 : far.delivery() / 255.0;
  }

  /** Whether the neighbour hears this node, but does not know that it is heard. */
  boolean unaware() {
    return unaware;
  }

  /** The link has failed, so only a later hello can show that it works both ways. */
  void forgetSymmetry() {
    symmetricUntil = Nanos.LONG_AGO;
  }

  /** Whether the neighbour has chosen this node to relay its floods. */
  public boolean selectsUs(long now) {
    return selectedUntil > now;
  }

  /** The neighbour's entry for this node. */
  Quality reported() {
    return reported;
  }

  public long intervalNanos() {
    return intervalNanos;
  }

  long firstHeardAt() {
    return firstHeardAt;
  }

  long namedAt() {
    return namedAt;
  }

  public long heardUntil() {
    return heardUntil;
  }

  long symmetricUntil() {
    return symmetricUntil;
  }
}
