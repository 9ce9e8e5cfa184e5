package weft.linux.route;

import static weft.fuzz.Oracles.same;

import java.util.List;
import java.util.Map;
import weft.core.forwarding.Flow;
import weft.core.net.Address;
import weft.core.net.Prefix;
import weft.core.net.Scope;
import weft.linux.netlink.FakeKernel;
import weft.linux.netlink.NetlinkSocket;
import weft.linux.netlink.Request;

/** Reads routes, rules and nexthop objects; what is read can be written and read again. */
public final class RouteOracle {
  private RouteOracle() {}

  public static Object routes(NetlinkSocket socket, boolean v6) {
    List<RouteMessages.Found> all =
        RouteMessages.dump(socket, v6, RouteMessages.ANY, RouteMessages.ANY, any -> true);
    for (RouteMessages.Found found : all) {
      Entry entry = found.entry();
      same(v6, entry.scope().v6(), "a route is of the family that was asked for");
      Entry again = RouteMessages.read(FakeKernel.echo(write(entry)), v6).entry();
      same(plain(entry), plain(again), "a route survives");
    }
    return all;
  }

  /** Without what the kernel does not keep: a lone hop's weight, or an empty list of hops. */
  private static Entry plain(Entry entry) {
    Route route = entry.route();
    List<Hop> hops = route.hops().isEmpty() ? List.of(new Hop(0, null, 1)) : route.hops();
    hops = hops.size() == 1 ? List.of(hops.get(0).weighing(1)) : hops;
    return new Entry(
        entry.table(),
        entry.scope(),
        new Route(route.metric(), route.type(), hops, route.nexthopId(), route.source()));
  }

  private static Request write(Entry entry) {
    return RouteMessages.write(new Tables.Write(entry, null), 87);
  }

  public static Object rules(NetlinkSocket socket) {
    List<PolicyRule> all = socket.dump(PolicyRule.dump(), PolicyRule::read);
    for (PolicyRule rule : all) {
      PolicyRule again = PolicyRule.read(FakeKernel.echo(rule.add()));
      same(rule.flow(), again.flow(), "a rule's flow survives");
      same(true, rule.selects(again) && again.selects(rule), "a rule survives");
    }
    return all;
  }

  public static Object nexthops(NetlinkSocket socket) {
    List<NexthopObject.Found> all = socket.dump(NexthopObject.dump(), NexthopObject::read);
    for (NexthopObject.Found found : all) {
      Request written = found.object().write(found.id(), found.protocol(), 0);
      same(found, NexthopObject.read(FakeKernel.echo(written)), "a nexthop object survives");
    }
    return all;
  }

  public static List<Request> someRoutes(boolean v6) {
    Scope scope = Scope.parse(v6 ? "fd00:1::/48 from fd00:2::/64" : "10.80.1.0/24");
    Hop near = new Hop(2, Address.parse("10.77.0.2"), 3);
    Hop far = new Hop(3, Address.parse("fe80::3"), 256);
    return List.of(
            new Route(20, Route.UNICAST, List.of(far), 0, Address.parse("10.77.0.1")),
            new Route(20, Route.UNICAST, List.of(near, far), 0, null),
            new Route(20, Route.UNICAST, List.of(), 7, null),
            Route.of(1, Route.THROW))
        .stream()
        .map(route -> write(new Entry(254, scope, route)))
        .toList();
  }

  public static List<Request> someRules() {
    Flow flow = new Flow(Prefix.parse("10.77.0.1"), Prefix.parse("10.80.0.0/16"), 17, 5, 6);
    return List.of(
        new PolicyRule(87, 100, flow, "wlan0", 1, 255, 1000, 1).add(),
        new PolicyRule(87, 101, Flow.any(true), "", 0, 0, 254, PolicyRule.NONE).add());
  }

  public static List<Request> someNexthops() {
    return List.of(
        new NexthopObject.Single(2, Address.parse("10.77.0.2")).write(1, 87, 0),
        new NexthopObject.Group(Map.of(1, 200), true).write(2, 87, 0));
  }
}
