package weft.racarp;

import java.util.ArrayList;
import java.util.List;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.Target;
import weft.core.net.Address;
import weft.core.net.Channel;
import weft.core.net.Prefix;
import weft.racarp.discovery.IpPacket;
import weft.racarp.node.Link;
import weft.racarp.route.Advert;
import weft.racarp.route.Lifetime;
import weft.racarp.route.Path;
import weft.racarp.route.Route;
import weft.racarp.wire.Codec;
import weft.racarp.wire.Extension;
import weft.racarp.wire.Message;
import weft.racarp.wire.Message.ReplyAck;
import weft.racarp.wire.Message.RouteError;
import weft.racarp.wire.Message.RouteRequest;
import weft.racarp.wire.Message.Unreachable;

/**
 * Loads at the start what a discovery needs. The first packet passes the nodes one after another,
 * so it would otherwise wait for the class loading of them all.
 */
final class FirstUse {
  private FirstUse() {}

  /** The result is of no use but to show that the work was done. */
  static List<Object> prepare() {
    Extension.Step step = new Extension.Step(Address.ANY, Channel.ofNumber(1), Link.ETX_ONE, 1, 1);
    Link link = new Link(new NextHop("", Address.ANY), 0, step, 1, false);
    Advert advert =
        new Advert(
            Prefix.all(false), 0, 0, 0, Address.ANY, Address.ANY, List.of(step), false, false, 0);
    List<Extension> others =
        List.of(new Extension.Wanted(false, 0), new Extension.Answers(0), new Extension.Token(0));
    List<Object> loaded =
        new ArrayList<>(
            List.of(
                Route.class,
                Route.Verdict.STALE,
                Path.class,
                Path.State.LIVE,
                Lifetime.class,
                IpPacket.class));
    for (Message message :
        List.of(
            new RouteRequest(0, 0, 0, Address.ANY, 0, Address.ANY, 0, advert.extensions(others)),
            new RouteError(0, List.of(new Unreachable(Address.ANY, 0)), List.of()),
            new ReplyAck(others))) {
      loaded.add(Codec.decode(Codec.encode(message)));
    }
    loaded.add(Advert.of(advert.reply(Address.ANY, Address.ANY, others), link));
    // A record's equals is linked on its first call.
    loaded.add(new Target.Via(link.hop()).equals(new Target.Via(new NextHop("", Address.ANY))));
    return loaded;
  }
}
