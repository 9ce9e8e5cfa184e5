package weft.linux.route;

import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;

/**
 * A kernel route without its destination, so that many destinations can share one.
 *
 * @param type an RTN number
 * @param nexthopId the nexthop object that stands in for {@code hops}, or 0
 * @param source the preferred source address
 */
record Route(int metric, int type, List<Hop> hops, int nexthopId, @Nullable Address source) {
  static final int UNICAST = 1;
  static final int UNREACHABLE = 7;
  static final int THROW = 9;

  static Route of(int metric, int type) {
    return new Route(metric, type, List.of(), 0, null);
  }

  Route at(int newMetric) {
    return new Route(newMetric, type, hops, nexthopId, source);
  }
}
