package weft.linux;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.linux.Namespace.eventually;

import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import weft.core.forwarding.Target;
import weft.core.net.Address;
import weft.core.net.LinkType;
import weft.core.net.NetInterface;

class InterfacesTest {
  private final Node node = new Node().with("a");
  private final Namespace net = node.net;

  @AfterEach
  void close() {
    node.close();
  }

  @Test
  void addressesNamesAndTypesAreFollowed() {
    node.open("");
    assertThat(node.device("a").addresses()).containsExactly(Address.parse("10.0.0.1"));
    assertThat(node.device("a").broadcast()).isEqualTo(Address.BROADCAST);
    net.sh(
        """
        ip tuntap add t mode tun; ip addr add 10.3.0.1 peer 10.3.0.2 dev t
        ip link set dev a down; ip addr flush dev a; ip link set dev a name c mtu 1400 addrgenmode none
        ip addr add 169.254.1.1/16 dev c scope link
        ip addr add 10.2.0.1/24 brd + dev c; ip addr add fe80::7/64 dev c; ip link set dev c up
        """);
    NetInterface expected =
        new NetInterface(
            "c",
            Integer.parseInt(net.sh("ip -o link show dev c | cut -d: -f1")),
            true,
            1400,
            LinkType.WIRED,
            List.of(Address.parse("10.2.0.1"), Address.parse("169.254.1.1")),
            Address.parse("10.2.0.255"),
            Address.parse("fe80::7"),
            24,
            Map.of(
                Address.parse("169.254.1.1"), new NetInterface.Detail(16, Address.BROADCAST, "c")));
    eventually(() -> assertThat(node.device("c")).isEqualTo(expected));
    assertThat(node.device("c").subnetBroadcast()).isEqualTo(Address.parse("10.2.0.255"));
    assertThat(node.device("t").detectedType()).isEqualTo(LinkType.TUNNEL);
    assertThat(node.device("t").addresses()).containsExactly(Address.parse("10.3.0.1"));
  }

  @Test
  void onePacketAfterAQuietSpellShowsInTheTotals() {
    net.sh(
        """
        echo 1 > /proc/sys/net/ipv6/conf/all/disable_ipv6
        ip route add 10.0.0.2 dev a; ip neigh add 10.0.0.2 lladdr 02:00:00:00:00:02 dev a
        """);
    AtomicInteger samples = new AtomicInteger();
    node.onTraffic = samples::incrementAndGet;
    node.open("", "a");
    eventually(() -> assertThat(samples).hasValueGreaterThan(3));
    long before = node.traffic.interfaces().get("a").sent();
    Udp.send(net, "10.0.0.2", 9, 0, 100);
    eventually(() -> assertThat(node.traffic.interfaces().get("a").sent()).isEqualTo(before + 142));
  }

  @Test
  void aFlapIsReportedEvenIfItIsOverBeforeTheThreadLooks() {
    node.open("");
    Semaphore stalled = new Semaphore(0);
    node.onTraffic = stalled::acquireUninterruptibly;
    eventually(() -> assertThat(stalled.hasQueuedThreads()).isTrue());
    node.onTraffic = () -> {};
    try {
      net.sh("ip link set dev a-peer down; ip link set dev a-peer up");
      eventually(() -> assertThat(net.sh("ip link show dev a")).contains("state UP"));
    } finally {
      stalled.release();
    }
    eventually(
        () ->
            assertThat(node.interfaces.stream().flatMap(List::stream))
                .filteredOn(device -> device.name().equals("a"))
                .extracting(NetInterface::running)
                .containsSubsequence(true, false, true));
  }

  @Test
  void aDormantInterfaceRunsWhileItHasCarrier() {
    net.sh("ip link set dev a down; ip link set dev a mode dormant; ip link set dev a up");
    eventually(() -> assertThat(net.sh("ip link show dev a")).contains("state DORMANT"));
    node.open("", "a");
    node.apply(
        new States().group(1, true, "10.0.0.2 a").route(0, "10.1.0.0/24", new Target.ViaGroup(1)));
    assertThat(node.device("a").running()).isTrue();
    assertThat(net.sh("ip route get 10.1.0.1")).contains("via 10.0.0.2 dev a");

    net.sh("ip link set dev a-peer down");
    eventually(() -> assertThat(node.device("a").running()).isFalse());
  }
}
