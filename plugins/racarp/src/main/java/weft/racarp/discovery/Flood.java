package weft.racarp.discovery;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.core.forwarding.NextHop;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.racarp.route.Advert;
import weft.racarp.wire.Message.RouteRequest;

/** What a node remembers of another's request, over all the copies that reach it. */
final class Flood {
  final RouteRequest request;
  final long since;

  /** The last answer sent on each link. */
  final Map<NextHop, Advert> told = new HashMap<>(4);

  Demand demand;
  int ttl;

  /** Whether the originator's sequence number came through unchanged, and so is fresh. */
  boolean fresh;

  int relays;
  boolean relayPending;
  @Nullable Advert relayedAdvert;
  @Nullable Demand relayedDemand;

  /** The prefix that answers it, once that is known. */
  @Nullable Prefix answer;

  /** Whether the answer's sequence number was made for this request. */
  boolean renewed;

  Flood(RouteRequest request, Demand demand, long since) {
    this.request =
        new RouteRequest(
            request.flags(),
            request.hopCount(),
            request.id(),
            request.destination(),
            request.destinationSequence(),
            request.originator(),
            request.originatorSequence(),
            List.of());
    this.demand = demand;
    this.since = since;
  }

  static long key(Address originator, int id) {
    return (originator.low() << 32) | Integer.toUnsignedLong(id);
  }
}
