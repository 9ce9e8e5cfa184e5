package weft.racarp.upkeep;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import weft.core.forwarding.NextHop;
import weft.core.mode.LocalRadio;
import weft.core.net.Prefix;
import weft.core.time.Nanos;
import weft.racarp.node.Links;
import weft.racarp.node.Node;
import weft.racarp.node.Outbox;
import weft.racarp.node.PlainNeighbors;
import weft.racarp.route.Origins;
import weft.racarp.route.Route;
import weft.racarp.route.RouteTable;
import weft.racarp.wire.Message.RouteReply;
import weft.racarp.wire.Message.RouteRequest;

/** Hellos and probes for plain neighbours (RFC 3561, sections 6.9 and 6.10). */
public final class Connectivity {
  private final Node node;
  private final Links links;
  private final RouteTable table;
  private final Origins origins;
  private final Outbox outbox;
  private long helloAt = Nanos.LONG_AGO;

  public Connectivity(Node node, Links links, RouteTable table, Origins origins, Outbox outbox) {
    this.node = node;
    this.links = links;
    this.table = table;
    this.origins = origins;
    this.outbox = outbox;
  }

  /** Sends what is due. While there are plain neighbours, it needs a call every probe wait. */
  public void maintain() {
    Set<NextHop> active = new LinkedHashSet<>();
    for (Route route : table.all()) {
      if (route.live() && route.best().link().plain() && route.lifetime().inUse(node.now())) {
        active.add(route.best().link().hop());
      }
    }
    for (NextHop hop : links.plainNeighbors().takeDue(active)) {
      if (links.usable(hop.interfaceName())) {
        probe(hop);
      }
    }
    if (!links.plainNeighbors().any()) {
      links.plainNames().clear();
    } else if (node.now() - helloAt > PlainNeighbors.HELLO_INTERVAL - PlainNeighbors.PROBE_WAIT) {
      helloAt = node.now();
      links.radios().forEach(this::hello);
    }
  }

  /** A request for the neighbour itself, which also has it catch up with a lost route's number. */
  private void probe(NextHop hop) {
    Route known = table.get(Prefix.host(hop.gateway()));
    outbox.send(
        hop,
        new RouteRequest(
            RouteRequest.DESTINATION_ONLY | (known == null ? RouteRequest.UNKNOWN_SEQUENCE : 0),
            0,
            node.nextRequestId(),
            hop.gateway(),
            known == null ? 0 : known.sequence(),
            node.self(),
            origins.sequence(Prefix.host(node.self())),
            List.of()),
        1);
  }

  /** Its metric keeps a Weft neighbour from taking this node for a plain one. */
  private void hello(LocalRadio radio) {
    Prefix own = Prefix.host(radio.address());
    if (links.usable(radio.interfaceName())
        && links.plainNeighbors().anyOn(radio.interfaceName())
        && origins.owns(own)) {
      RouteReply hello =
          origins
              .advertise(own, false)
              .lasting(PlainNeighbors.HELLO_VALIDITY)
              .reply(radio.address(), radio.address(), List.of());
      outbox.broadcastOn(radio, hello);
    }
  }
}
