package weft.it.base;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.app.control.Json;
import weft.core.report.Request;
import weft.it.support.Alongside;
import weft.it.support.Labs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.mesh.Machine;
import weft.lab.system.Disk;
import weft.lab.system.Wait;
import weft.lab.topology.Daemon;
import weft.lab.topology.Node;
import weft.lab.topology.Topology;
import weft.lab.traffic.PingStream;

/** Real daemons on interfaces that have nothing but their link-local address. */
@Alongside
class LinkLocalTest {
  @RegisterExtension static final Labs LABS = new Labs();

  private static Topology bare(Topology topology) {
    return topology.eachNode(node -> node.withoutIpv4(Node.ALL));
  }

  /** c has no IPv4 address at all, and its link to d has a small MTU. */
  @Test
  void aLineOfFiveCarriesBothFamiliesWithTracerouteAndPathMtuDiscovery() {
    Topology line = Topology.empty().chain(1, "a", "b", "c").chain(6, "c", "d").chain(1, "d", "e");
    Lab lab = LABS.build(bare(line).config("address-from = [\"fd77::/64\"]"));
    lab.node("c").configure("announce = []").sh("ip address del 10.77.0.3/32 dev lo");
    List.of("c", "d").forEach(name -> lab.node(name).sh("ip link set ch6 mtu 1300"));
    // As on a machine that has just booted, duplicate address detection is under way.
    lab.node("b")
        .sh("sysctl -w net.ipv6.conf.ch1.accept_dad=1; ip link set ch1 down; ip link set ch1 up");
    lab.startDaemons();
    LabNode a = lab.node("a");
    List<String> v6 = lab.nodes().stream().skip(1).map(node -> ownAddresses(node).get(0)).toList();
    a.awaitReach("e");
    v6.forEach(a::awaitReach);

    for (List<String> hops :
        List.of(List.of("10.77.0.2", "192.0.0.8", "10.77.0.4", "10.77.0.5"), v6)) {
      String end = hops.get(3);
      for (int ttl = 1; ttl <= 3; ttl++) {
        assertThat(a.run("ping", "-nc1", "-W20", "-t" + ttl, end).stdout())
            .contains("From " + hops.get(ttl - 1) + " ");
      }
      a.run("ping", "-nc1", "-W20", "-Mdo", "-s1400", end);
      assertThat(a.sh("ip route get " + end)).contains("mtu 1300", "fe80::");
    }
    assertThat(a.run("weft", "doctor").stdout())
        .isEqualTo("found nothing that keeps this node from routing\n");
    a.sh(
        "nft 'add table ip6 wall; add chain ip6 wall in { type filter hook input priority 0; policy drop; }'");
    assertThat(a.run("weft", "doctor").stdout())
        .contains(
            "drops UDP port 6698 for IPv6 coming in on ch1",
            "drops IPv6 neighbour discovery on ch1");
  }

  /** b has IPv4 on the one channel that it shares with a and c, and they have none. */
  @Test
  void everyLinkStateModeCountsTrafficAndHealsWithKeys() {
    Topology ring = Topology.empty().chain(1, "a", "b", "c", "a");
    Lab lab = LABS.start(bare(ring).node("b", Node::withoutIpv4).airtime(1, 20).config(Lab.KEYS));
    LabNode a = lab.node("a");
    List<String> modes = List.of("olsr", "ett", "libra", "slca", "samer");
    for (String mode : modes) {
      lab.nodes()
          .forEach(node -> node.configure("mode = " + mode).control().call(Request.of("reload")));
      String target = modes.indexOf(mode) % 2 == 0 ? "b" : "c";
      try (PingStream pings = a.ping(target)) {
        Wait.until(
            mode + " to see only the link to " + target + " in use",
            () -> busy(a).equals(List.of(target)));
        pings.awaitReplies(10);
      }
    }
    try (PingStream pings = a.ping("b").awaitReplies(10)) {
      lab.link("a", "b").cut();
      a.awaitNextHop("b", "c");
      pings.awaitReplies(10);
    }
    assertThat(a.log()).containsPattern("link to fe80::\\S+ on ch1 is down: lost");
    Wait.until(
        "SAMER's group",
        () -> a.sh("ip route show 10.77.0.2").matches("(?s).* nhid .*via inet6 fe80::.*"));
  }

  private static List<String> busy(LabNode node) {
    return node.show("neighbors").get("neighbors").where("busy", "true").stream()
        .map(link -> link.get("neighborName").text())
        .toList();
  }

  @Test
  void slcaReservesByNameAndCountsOnAPointToPointDevice() {
    Topology apart = Topology.empty().node("a", a -> a.radio(1)).node("b", b -> b.radio(1));
    Lab lab = LABS.start(bare(apart).mode("slca").config("interfaces.mesh0.rate = 10M"));
    LabNode a = lab.node("a");
    try (Cord cord = new Cord(a, lab.node("b"), "mesh0")) {
      lab.nodes().forEach(node -> node.sh("ip link set mesh0 up"));
      a.awaitReach("b");
      a.sh("weft reserve add --from a --to b --proto udp --dport 5001 --rate 1Mbit/s --force");
      Wait.until(
          "the reservation's table",
          () ->
              a.route("b", "ipproto udp dport 5001")
                  .filter(hop -> !hop.table().equals("main"))
                  .isPresent());
      Wait.until("the link to be idle", () -> busy(a).isEmpty());
      try (PingStream pings = a.ping("b")) {
        Wait.until("the link to be in use", () -> busy(a).equals(List.of("b")));
      }
    }
  }

  @Test
  void libraAlternatesChannels() {
    Topology line = Topology.empty().chain(1, "a", "b", "c").chain(6, "a", "b", "c");
    Lab lab = LABS.start(bare(line).airtime(1, 20).airtime(6, 20).mode("libra"));
    lab.awaitConnected();
    Wait.until(
        "two channels",
        () -> lab.hops("a", "c").stream().map(Machine.Hop::device).distinct().count() == 2);
    assertThat(lab.path("a", "c")).containsExactly("a", "b", "c");
    assertThat(lab.node("b").sh("ip route show table all proto 87"))
        .containsPattern("10.77.0.3 via inet6 fe80::\\S+ dev ch\\d table 87\\d\\d");
  }

  /** a and c have one link-local address, which b has on a third link, and one state directory. */
  @Test
  void clonesBothEndUpReachableByName() {
    Topology line =
        Topology.empty().link("a", "b", 1).link("b", "c", 6).node("b", b -> b.radio(11));
    Lab lab = LABS.build(bare(line).config("address-from = [\"10.99.0.0/16\", \"fd99::/64\"]"));
    LabNode a = lab.node("a");
    LabNode b = lab.node("b");
    LabNode c = lab.node("c");
    String readdress = "ip -6 address flush dev %s; ip address add fe80::1/64 dev %<s";
    a.sh(readdress.formatted("ch1"));
    b.sh(readdress.formatted("ch11"));
    c.sh(readdress.formatted("ch6"));
    List<String> first = ownAddresses(a.start());
    a.stop();
    assertThat(a.sh("ip address show dev lo")).doesNotContain(first);
    a.sh("cp -r " + a.stateDir() + " " + c.stateDir());
    a.launch();
    assertThat(ownAddresses(c.start())).isEqualTo(first);
    assertThat(id(c)).isEqualTo(id(a.awaitReady()));

    Path hosts = b.folder().resolve("hosts");
    b.configure("hosts { file = \"" + hosts + "\", suffix = \"\" }").start();
    Wait.until(
        "IDs and addresses of their own",
        () -> !id(a).equals(id(c)) && Collections.disjoint(ownAddresses(a), ownAddresses(c)));
    for (LabNode end : List.of(a, c)) {
      b.awaitReach(end.name());
      for (int family = 0; family < 2; family++) {
        int index = family;
        Wait.until(
            "the name of " + end + " to lead there",
            () -> {
              String address = ownAddresses(end).get(index);
              return Disk.read(hosts).contains(address + "\t" + end + "\n") && b.reaches(address);
            });
      }
    }
    a.awaitReach("c");
  }

  @Test
  void olsrdReachesWhatLiesBeyondSuchLinks() {
    Topology line = Topology.empty().chain(1, "o", "a", "b").chain(6, "b", "c");
    Lab lab =
        LABS.start(
            line.node("o", o -> o.daemon(Daemon.OLSRD))
                .node("b", b -> b.withoutIpv4(Node.ALL))
                .node("c", c -> c.withoutIpv4(Node.ALL)));
    lab.awaitConnected(Duration.ofMinutes(2));
    assertThat(lab.path("o", "c")).containsExactly("o", "a", "b", "c");
    assertThat(lab.node("a").route(id(lab.node("c")))).isEmpty();
  }

  private static String id(LabNode node) {
    return node.show("status").get("routerId").text();
  }

  private static List<String> ownAddresses(LabNode node) {
    return node.show("status").get("ownAddresses").list().stream().map(Json::text).toList();
  }
}
