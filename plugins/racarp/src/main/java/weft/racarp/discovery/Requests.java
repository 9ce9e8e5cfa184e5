package weft.racarp.discovery;

import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.time.Allowance;
import weft.core.time.Nanos;
import weft.racarp.node.Node;
import weft.racarp.node.Outbox;
import weft.racarp.route.Advert;
import weft.racarp.route.Origins;
import weft.racarp.route.RouteTable;
import weft.racarp.wire.Message.RouteRequest;

/** Starts this node's own N-RREQs, at a bounded rate (RFC 3561, section 6.3). */
public final class Requests {
  private final Node node;
  private final RouteTable table;
  private final Origins origins;
  private final Outbox outbox;
  private int burst;
  private Allowance allowance;

  public Requests(Node node, RouteTable table, Origins origins, Outbox outbox) {
    this.node = node;
    this.table = table;
    this.origins = origins;
    this.outbox = outbox;
    this.burst = node.settings().rings().rate();
    this.allowance = new Allowance(burst);
  }

  /** When the next request may go. Part of the burst is kept for the repair of known routes. */
  long allowedAt(boolean repair) {
    if (burst != node.settings().rings().rate()) {
      burst = node.settings().rings().rate();
      allowance = new Allowance(burst);
    }
    return allowance.availableAt(period()) + (repair ? 0 : (burst * 2 / 5) * period());
  }

  private long period() {
    return Nanos.SECOND / burst;
  }

  /**
   * Floods a request. The way back is built to {@code source}, if that is an address of this node.
   */
  void send(Address destination, Address source, Demand demand, int ttl) {
    Address originator = origins.owns(Prefix.host(source)) ? source : node.self();
    origins.increment(Prefix.host(originator));
    Advert back = origins.advertise(Prefix.host(originator), true);
    allowance.spend(node.now(), period());
    node.count("racarp.requests");
    outbox.broadcast(
        demand
            .with(table, destination)
            .request(RouteRequest.GRATUITOUS, node.nextRequestId(), destination, back),
        ttl);
  }

  /** Floods one request, for the announcers only, unless searches need the allowance. */
  boolean sendSpare(Address destination, int shortestLength, boolean renew) {
    boolean spare = allowedAt(false) <= node.now();
    if (spare) {
      send(
          destination,
          node.self(),
          new Demand(shortestLength, null, true, renew),
          node.settings().rings().diameter());
    }
    return spare;
  }
}
