package weft.it.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.app.control.Json;
import weft.core.report.Request;
import weft.it.support.Alongside;
import weft.it.support.Figures;
import weft.it.support.Labs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Wait;
import weft.lab.topology.Daemon;
import weft.lab.topology.Topology;
import weft.lab.traffic.PingStream;

/** The client's only way to the far gateway leads through the near one. */
@Alongside
class GatewayTest {
  private static final String TARGET = "192.0.2.1";
  private static final String TARGET_V6 = "2001:db8:f::1";
  private static final String ELSEWHERE = "198.51.100.1";

  @RegisterExtension static final Labs LABS = new Labs();
  private static Lab lab;
  private static LabNode internet;

  @BeforeAll
  static void startMesh() {
    String check = "gateway.targets = [\"" + TARGET + "\"]";
    lab =
        LABS.build(
            Topology.empty()
                .chain(1, "client", "near", "far")
                .node("near", near -> near.announce("0.0.0.0/0").config(check))
                .node("far", far -> far.announce("0.0.0.0/0").config(check))
                .node("internet", node -> node.daemon(Daemon.NONE)));
    internet = lab.node("internet");
    for (String address : List.of(TARGET, TARGET_V6, ELSEWHERE)) {
      internet.sh("ip address add " + address + " dev lo");
    }
    uplink("near", 1);
    uplink("far", 2);
    // One gateway pings through a ping socket and the other through a raw one.
    lab.node("far").sh("echo 0 0 > /proc/sys/net/ipv4/ping_group_range");
    lab.startDaemons();
  }

  private static void uplink(String gateway, int number) {
    lab.node(gateway)
        .sh(
            """
            ip link add wan type veth peer name to-GATEWAY netns %s
            ip address add 100.64.N.2/24 dev wan
            echo 0 > /proc/sys/net/ipv6/conf/wan/disable_ipv6
            ip address add 2001:db8:N::2/64 dev wan nodad
            ip link set wan up
            ip route add default via 100.64.N.1
            ip route add default via 2001:db8:N::1
            nft 'add table ip nat; add chain ip nat out { type nat hook postrouting priority 100; }'
            nft add rule ip nat out oifname wan masquerade
            """
                .replace("GATEWAY", gateway)
                .replace("N", Integer.toString(number))
                .formatted(internet.namespace().name()));
    internet.sh(
        """
        ip address add 100.64.%2$d.1/24 dev to-%1$s
        echo 0 > /proc/sys/net/ipv6/conf/to-%1$s/disable_ipv6
        ip address add 2001:db8:%2$d::1/64 dev to-%1$s nodad
        ip link set to-%1$s up
        """
            .formatted(gateway, number));
  }

  private static List<String> gatewaysOfTheClient() {
    return lab
        .node("client")
        .ask(Request.of("explain").with("address", ELSEWHERE))
        .get("announcedBy")
        .list()
        .stream()
        .map(Json::text)
        .toList();
  }

  private static String uplinkState(String gateway, String family) {
    return lab.node(gateway)
        .show("status")
        .get("uplinks")
        .where("family", family)
        .get(0)
        .get("state")
        .text();
  }

  @Test
  void clientsLeaveAGatewayWhoseUplinkWentSilentAndComeBack() {
    LabNode client = lab.node("client");
    client.awaitReach(ELSEWHERE);
    Wait.until("both gateways", () -> gatewaysOfTheClient().size() == 2);
    PingStream pings = client.ping(ELSEWHERE, 20).awaitReplies(5);

    internet.sh(
        "nft 'add table inet cut; add chain inet cut in { type filter hook input priority 0; };"
            + " add rule inet cut in iifname to-near drop'");
    Figures.note("outage after an uplink went silent", pings.awaitReplies(5).stop().longestGap());
    assertThat(gatewaysOfTheClient()).containsExactly(lab.node("far").address().toString());

    // The near gateway now reaches the target through the mesh, for longer than recovery takes.
    lab.node("near").ping(TARGET, 10).awaitReplies(40).stop();
    assertThat(uplinkState("near", "ipv4")).isEqualTo("down");

    internet.sh("nft delete table inet cut");
    Wait.until("both gateways again", () -> gatewaysOfTheClient().size() == 2);
    Wait.until(
        "the near gateway to use its uplink",
        () -> lab.node("near").route(ELSEWHERE).orElseThrow().device().equals("wan"));
  }

  @Test
  void anIpv6UplinkIsCheckedOnItsOwn() {
    for (String gateway : List.of("near", "far")) {
      lab.node(gateway)
          .configure("gateway.targets = [\"" + TARGET + "\", \"" + TARGET_V6 + "\"]")
          .sh("weft reload");
      Wait.until("the IPv6 uplink", () -> uplinkState(gateway, "ipv6").equals("up"));
      lab.node(gateway).configure("").sh("weft reload");
    }
  }

  @Test
  void aKernelRouteThatFitsAFilterIsAnnouncedForAsLongAsItExists() {
    LabNode far = lab.node("far");
    far.configure("redistribute = [{ within = 10.80.0.0/16, protocol = static }]")
        .sh("weft reload");
    far.sh("ip route add 10.80.2.0/24 dev wan proto dhcp");
    far.sh("ip route add 10.81.0.0/24 dev wan proto static");
    far.sh("ip route add 10.80.1.0/24 dev wan proto static");
    LabNode client = lab.node("client");
    Wait.until("the route to arrive", () -> client.sh("ip route").contains("10.80.1.0/24"));
    assertThat(client.sh("ip route")).doesNotContain("10.80.2.0", "10.81.0.0");
    far.sh("ip route del 10.80.1.0/24");
    Wait.until("the route to go", () -> !client.sh("ip route").contains("10.80.1.0/24"));
  }
}
