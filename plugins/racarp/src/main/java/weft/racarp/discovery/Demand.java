package weft.racarp.discovery;

import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.core.net.Address;
import weft.racarp.route.Advert;
import weft.racarp.route.Route;
import weft.racarp.route.RouteTable;
import weft.racarp.route.Sequences;
import weft.racarp.wire.Extension;
import weft.racarp.wire.Message.RouteRequest;

/**
 * What a request asks of its answer. Each relay may ask for more, so that it can use the answer
 * too.
 *
 * @param sequence the oldest number that will do; null for any
 * @param renew whether only a number made for this request will do
 */
record Demand(
    int shortestLength, @Nullable Integer sequence, boolean announcerOnly, boolean renew) {
  static Demand of(RouteRequest request, int plainLength) {
    Extension.Wanted wanted = request.find(Extension.Wanted.class);
    return new Demand(
        wanted == null ? plainLength : wanted.prefixLength(),
        request.has(RouteRequest.UNKNOWN_SEQUENCE) ? null : request.destinationSequence(),
        request.has(RouteRequest.DESTINATION_ONLY),
        wanted != null && wanted.renew());
  }

  /** This demand and this node's own (RFC 3561, section 6.5). */
  Demand with(RouteTable table, Address destination) {
    List<Route> known = table.covering(destination, shortestLength);
    boolean wary = !table.trusts(known.isEmpty() ? null : known.get(0));
    Demand demand = and(new Demand(0, null, wary, wary));
    for (Route route : known) {
      demand = demand.and(new Demand(0, route.sequence(), false, false));
    }
    return demand;
  }

  Demand and(Demand other) {
    Integer newest =
        other.sequence != null && !accepts(other.sequence, true) ? sequence : other.sequence;
    return new Demand(
        Math.max(shortestLength, other.shortestLength),
        newest == null ? sequence : newest,
        announcerOnly || other.announcerOnly,
        renew || other.renew);
  }

  /** Whether an answer with that sequence number will do. */
  boolean accepts(int offered, boolean fresh) {
    return (fresh || !renew) && (sequence == null || !Sequences.newer(sequence, offered));
  }

  /** Whether an answer to {@code other} could fall short of this. */
  boolean exceeds(Demand other) {
    return (renew && !other.renew)
        || (sequence != null
            && (other.sequence == null || Sequences.newer(sequence, other.sequence)));
  }

  RouteRequest request(int otherFlags, int id, Address destination, Advert back) {
    int flags =
        (otherFlags & ~(RouteRequest.DESTINATION_ONLY | RouteRequest.UNKNOWN_SEQUENCE))
            | (announcerOnly ? RouteRequest.DESTINATION_ONLY : 0)
            | (sequence == null ? RouteRequest.UNKNOWN_SEQUENCE : 0);
    return new RouteRequest(
        flags,
        back.hopCount(),
        id,
        destination,
        sequence == null ? 0 : sequence,
        back.prefix().network(),
        back.sequence(),
        back.extensions(List.of(new Extension.Wanted(renew, shortestLength))));
  }
}
