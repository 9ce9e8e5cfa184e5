package weft.lab.mesh;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import weft.core.net.Prefix;
import weft.lab.air.Air;
import weft.lab.system.Namespace;
import weft.lab.system.Script;
import weft.lab.topology.Daemon;
import weft.lab.topology.LanHost;
import weft.lab.topology.Node;
import weft.lab.topology.Port;
import weft.lab.topology.Topology;

/** Makes the namespaces of nodes and hosts, and sets up their insides. */
final class Plumbing {
  /**
   * IPv6 addresses work at once, nobody looks for routers, and the lab may ping. A socket keeps its
   * flow hash after a timeout: unlike a wire, a veth carries that hash to the next router.
   */
  private static final List<String> SETTINGS =
      List.of(
          "ipv6/conf/all/accept_dad=0",
          "ipv6/conf/default/accept_dad=0",
          "ipv6/conf/default/router_solicitations=0",
          "core/txrehash=0",
          "ipv4/ping_group_range=0 0");

  /** BIRD alone leaves these to its operator. */
  private static final List<String> ROUTER_SETTINGS =
      List.of(
          "ipv4/ip_forward=1",
          "ipv4/conf/all/send_redirects=0",
          "ipv4/conf/default/send_redirects=0",
          "ipv4/conf/all/rp_filter=0",
          "ipv4/conf/default/rp_filter=0");

  private Plumbing() {}

  static void makeNamespaces(Site site, Topology topology, Map<String, Long> adopted) {
    List<String> lines = new ArrayList<>(List.of("netns add " + site.air().name()));
    for (Node node : topology.nodes()) {
      Namespace home = site.namespace(node.name());
      Long pid = adopted.get(node.name());
      lines.add(
          pid == null ? "netns add " + home.name() : "netns attach " + home.name() + " " + pid);
      node.hosts().forEach(host -> lines.add("netns add " + site.namespace(host.name()).name()));
    }
    Script script = new Script().netns(lines);
    for (Node node : topology.nodes()) {
      script.sysctl(site.namespace(node.name()), SETTINGS);
      if (node.daemon() == Daemon.BIRD) {
        script.sysctl(site.namespace(node.name()), ROUTER_SETTINGS);
      }
      node.hosts().forEach(host -> script.sysctl(site.namespace(host.name()), SETTINGS));
    }
    script.run();
  }

  /** The {@code ip} commands that bring a mesh interface into service. */
  static List<String> raise(Node node, Port port) {
    String up = "link set " + port.name() + " up";
    return node.hasIpv4(port.name())
        ? List.of("address add " + port.address() + "/32 dev " + port.name(), up)
        : List.of(up);
  }

  /** Adds what one node needs: its addresses, and a bridge lan1, lan2... for each of its LANs. */
  static void furnish(Script script, DaemonSetup setup) {
    Site site = setup.site();
    List<String> ip = new ArrayList<>(List.of("link set lo up"));
    setup.ports().forEach(port -> ip.addAll(raise(setup.node(), port)));
    if (!setup.node().linkLocal().isEmpty()) {
      ip.add("address add " + setup.node().address() + "/32 dev lo");
    }
    ip.addAll(setup.kernelRoutes());
    List<Prefix> lans = new ArrayList<>();
    Set<String> addressed = new HashSet<>();
    List<LanHost> hosts = setup.node().hosts();
    for (int i = 0; i < hosts.size(); i++) {
      LanHost host = hosts.get(i);
      Prefix first = host.seats().get(0).lan();
      if (!lans.contains(first)) {
        lans.add(first);
        ip.add("link add lan" + lans.size() + " up type bridge mcast_snooping 0");
      }
      String bridge = "lan" + (lans.indexOf(first) + 1);
      ip.add(
          "link add host%s master %s up type veth peer name eth0 %s netns %s"
              .formatted(i + 1, bridge, Air.SINGLE_FRAMES, site.namespace(host.name()).name()));
      host.seats().stream()
          .map(
              seat -> "address add " + seat.router() + "/" + seat.lan().length() + " dev " + bridge)
          .filter(addressed::add)
          .forEach(ip::add);
    }
    script.ip(site.namespace(setup.node().name()), ip);
    hosts.forEach(host -> script.ip(site.namespace(host.name()), seat(host)));
  }

  private static List<String> seat(LanHost host) {
    List<String> ip = new ArrayList<>(List.of("link set lo up", "link set eth0 up"));
    for (LanHost.Seat seat : host.seats()) {
      ip.add("address add " + seat.address() + "/" + seat.lan().length() + " dev eth0");
      ip.add("route replace " + Prefix.all(seat.lan().v6()) + " via " + seat.router());
    }
    return ip;
  }
}
