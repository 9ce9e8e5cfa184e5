package weft.lab.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import weft.lab.mesh.Lab;
import weft.lab.system.Script;
import weft.lab.topology.Link;

/** The routes that an operator would write by hand. */
final class StaticRoutes {
  private StaticRoutes() {}

  /** Writes a flow's routes, there and back. */
  static void write(Lab lab, Scene.Flow flow) {
    Script script = new Script();
    List<Link> back = flow.route().stream().map(hop -> hop.seenFrom(hop.to())).toList();
    towards(script, lab, flow.route(), flow.to());
    towards(script, lab, back, flow.from());
    script.run();
  }

  private static void towards(Script script, Lab lab, List<Link> hops, String target) {
    hops.stream()
        .collect(Collectors.groupingBy(Link::from))
        .forEach((node, parallel) -> route(script, lab, node, parallel, target));
  }

  private static void route(Script script, Lab lab, String node, List<Link> hops, String target) {
    List<String> settings =
        new ArrayList<>(
            List.of(
                "ipv4/ip_forward=1",
                "ipv4/fib_multipath_hash_policy=1",
                "ipv4/conf/all/rp_filter=0",
                "ipv4/conf/all/send_redirects=0"));
    StringBuilder route = new StringBuilder("route replace " + lab.node(target).address());
    for (Link hop : hops) {
      String device = hop.interfaceAt(node);
      settings.add("ipv4/conf/" + device + "/rp_filter=0");
      settings.add("ipv4/conf/" + device + "/send_redirects=0");
      route.append(" nexthop via %s dev %s onlink".formatted(lab.node(hop.to()).address(), device));
    }
    script.sysctl(lab.node(node).namespace(), settings);
    script.ip(lab.node(node).namespace(), List.of(route.toString()));
  }
}
