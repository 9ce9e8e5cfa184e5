package weft.linux.route;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;

/** A next hop as the kernel knows it: by the index of its interface. */
record Hop(int index, @Nullable Address gateway, int weight) {
  /** Plans and dumps both list hops in this order, so that equal routes compare equal. */
  static final Comparator<Hop> ORDER =
      Comparator.comparingInt(Hop::index)
          .thenComparing(hop -> hop.gateway == null ? Address.ANY : hop.gateway);

  Hop weighing(int newWeight) {
    return new Hop(index, gateway, newWeight);
  }
}
