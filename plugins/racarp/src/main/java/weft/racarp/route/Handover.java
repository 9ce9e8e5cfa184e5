package weft.racarp.route;

import java.util.Base64;
import java.util.List;
import java.util.Optional;
import weft.core.forwarding.NextHop;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.wire.Malformed;
import weft.core.wire.WireReader;
import weft.core.wire.WireWriter;
import weft.racarp.node.Link;
import weft.racarp.node.Node;
import weft.racarp.wire.Codec;
import weft.racarp.wire.Extension.Step;
import weft.racarp.wire.Message.RouteReply;

/** Carries the routes in use across a restart, so that the next run goes on forwarding. */
public final class Handover {
  private static final String STORED = "routes";
  private static final int VERSION = 1;
  private static final int MAX_BYTES = 128 * 1024;

  private Handover() {}

  public static void save(Node node, RouteTable table) {
    WireWriter out = new WireWriter().u8(VERSION);
    for (Route route : table.all()) {
      for (Path path : route.paths()) {
        if (path.live() && route.lifetime().inUse(node.now()) && out.length() < MAX_BYTES) {
          write(out, route, path);
        }
      }
    }
    node.host().store(STORED, Base64.getEncoder().encodeToString(out.toBytes().toArray()));
  }

  private static void write(WireWriter out, Route route, Path path) {
    Link link = path.link();
    Bytes name = new WireWriter().text(link.hop().interfaceName()).toBytes();
    out.u8(name.length()).bytes(name).address(link.hop().gateway()).address(link.neighbor());
    out.u16(link.neighborRadio()).u32(link.cost()).u8(link.plain() ? 1 : 0);
    Bytes reply =
        Codec.encode(path.advert().reply(route.prefix().network(), Address.ANY, List.of()));
    out.u32(route.advertisedCost()).u16(reply.length()).bytes(reply);
  }

  /** Takes what the last run left, once. The routes forward, but are not trusted to be offered. */
  static void restore(Node node, RouteTable table) {
    Optional<String> stored = node.host().stored(STORED);
    if (stored.isEmpty()) {
      return;
    }
    node.host().store(STORED, null);
    try {
      WireReader in = new WireReader(Bytes.wrap(Base64.getDecoder().decode(stored.get())));
      if (in.u8() == VERSION) {
        while (in.hasMore()) {
          read(in, node, table);
        }
      }
    } catch (Malformed | IllegalArgumentException damaged) {
      node.host()
          .notices()
          .info("racarp-state", "the saved routes are damaged; they will be searched for again");
    }
  }

  private static void read(WireReader in, Node node, RouteTable table) {
    NextHop hop = new NextHop(in.text(in.u8()), in.address());
    Address neighbor = in.address();
    int radio = in.u16();
    long cost = Math.max(1, in.u32());
    Link link =
        new Link(
            hop, radio, new Step(neighbor, null, Link.ETX_ONE, 2 * cost, cost), cost, in.u8() != 0);
    long advertisedCost = in.u32();
    if (!(Codec.decode(in.bytes(in.u16())) instanceof RouteReply reply)) {
      throw new Malformed("a path without an advert");
    }
    Advert advert = Advert.of(reply, link);
    if (advert.cost() >= advertisedCost || !advert.prefix().routable()) {
      throw new Malformed("a path that was never live");
    }
    Route known = table.get(advert.prefix());
    Route route =
        known != null ? known : table.add(advert.prefix(), advert.sequence(), advertisedCost);
    if (route != null) {
      route.paths().add(new Path(link, advert, node.self(), node.now()));
      table.bind(route);
      table.use(route);
    }
  }
}
