package weft.linux;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.linux.Namespace.eventually;
import static weft.linux.States.hops;

import java.util.List;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import weft.core.forwarding.Target;
import weft.core.net.Address;
import weft.core.net.Scope;
import weft.linux.link.CaptureDevice;

class RoutesTest {
  private static final String ROUTE = "10.1.0.0/24 via 10.0.0.2 dev a metric 5000 onlink";

  private final Node node = new Node().with("a", "b");
  private final Namespace net = node.net;

  @AfterEach
  void close() {
    node.close();
  }

  private static States oneRoute() {
    return new States().route("10.1.0.0/24", "10.0.0.2 a");
  }

  private static States everyKind() {
    return oneRoute()
        .route("10.2.0.0/24", "10.0.0.2 a 256", "10.0.0.3 b 2")
        .route(0, "0.0.0.0/0", new Target.Via(hops("10.0.0.2 a"), hops("10.0.0.3 b")))
        .route(0, "10.3.0.0/24", Target.Local.UNREACHABLE)
        .route("10.4.0.0/24", "fe80::2 a")
        .route("fd01::/64", "fe80::2 a")
        .route("fd02::/64", "fe80::2 a 3", "fe80::3 b 2")
        .route(0, "fd03::/64", Target.Local.UNREACHABLE)
        .route("::/0 from fd09::/48", "fe80::3 b");
  }

  @Test
  void everyKindOfRouteIsInstalledAdoptedUnchangedAndSweptOnExit() {
    assertThat(node.open("", "a", "b").adopted()).isFalse();
    node.apply(everyKind());
    List<String> routes = node.routes();
    assertThat(routes)
        .containsExactlyInAnyOrder(
            ROUTE,
            "10.2.0.0/24 metric 5000 nexthop via 10.0.0.2 dev a weight 256 onlink"
                + " nexthop via 10.0.0.3 dev b weight 2 onlink",
            "default via 10.0.0.2 dev a metric 5000 onlink",
            "default via 10.0.0.3 dev b metric 5001 onlink",
            "unreachable 10.3.0.0/24 metric 5000",
            "10.4.0.0/24 via inet6 fe80::2 dev a metric 5000 onlink",
            "fd01::/64 via fe80::2 dev a metric 5000 onlink",
            "fd02::/64 metric 5000 nexthop via fe80::2 dev a weight 3 onlink"
                + " nexthop via fe80::3 dev b weight 2 onlink",
            "unreachable fd03::/64 dev lo metric 5000",
            "default from fd09::/48 via fe80::3 dev b metric 5000 onlink");

    node.kernel.close(true);
    assertThat(node.open("", "a", "b").adopted()).isTrue();
    node.settle();
    assertThat(node.routes()).isEqualTo(routes);
    node.apply(everyKind());
    assertThat(node.count("routes.written") + node.count("routes.removed")).isZero();

    node.kernel.close(false);
    assertThat(node.routes()).isEmpty();
  }

  @Test
  void aChangeWritesOnlyTheDifferenceAndWhatAnEarlierRunLeftIsSwept() {
    net.sh(
        """
        ip route add 10.9.0.0/24 dev a proto 87 table 55
        ip route add 10.1.0.0/24 dev b proto 87 metric 5000
        ip route append 10.1.0.0/24 dev a proto 87 metric 5000
        ip rule add iif a lookup 55 proto 87
        ip nexthop add id 7 dev a proto 87
        """);
    node.open("");
    node.apply(everyKind());
    assertThat(net.sh("ip rule; ip nexthop; ip route show table all"))
        .doesNotContain("table 55", "lookup 55", "id 7");
    long written = node.count("routes.written");

    node.apply(
        everyKind().route("fd02::/64", "fe80::4 b").route("fd01::/64", "fe80::2 a", "fe80::2 b"));
    assertThat(node.count("routes.written")).isEqualTo(written + 2);
    assertThat(node.routes())
        .hasSize(10)
        .contains("fd02::/64 via fe80::4 dev b metric 5000 onlink");
    node.apply(oneRoute());
    assertThat(node.routes()).containsExactly(ROUTE);
  }

  @Test
  void everyKindOfDamageIsRepaired() {
    node.open("", "a");
    node.apply(oneRoute());
    for (String damage :
        List.of(
            "ip route del 10.1.0.0/24",
            "ip route flush table main",
            "ip route replace 10.1.0.0/24 dev b proto 87 metric 5000",
            "ip link set dev a down; ip link set dev a up",
            "ip addr flush dev a; ip addr add 10.0.0.1/32 dev a",
            "ip link set dev a down; ip link set dev a name c; ip link set dev c name a; ip link set dev a up")) {
      net.sh(damage);
      eventually(() -> assertThat(node.routes()).as(damage).containsExactly(ROUTE));
    }
    net.sh("ip link del dev a");
    node.with("a");
    eventually(() -> assertThat(node.routes()).containsExactly(ROUTE));
  }

  @Test
  void aBackupTakesOverWhenTheCarrierGoes() {
    node.open("");
    node.apply(
        new States()
            .route(0, "10.1.0.0/24", new Target.Via(hops("10.0.0.3 b"), hops("10.0.0.2 a"))));
    net.sh("ip link set dev b-peer down");
    eventually(() -> assertThat(node.routes()).containsExactly(ROUTE));
  }

  @Test
  void theOperatorsRoutesSurviveEvenAtTheSamePrefixAndMetric() {
    String theirs = "ip route show proto static; ip -6 route show proto static";
    net.sh("ip route add 10.2.0.0/24 dev b proto static metric 5000");
    node.open("");
    node.apply(everyKind());
    net.sh(
        """
        ip route prepend 10.1.0.0/24 dev b proto static metric 5000
        ip route append fd01::/64 via fe80::9 dev b proto static metric 5000
        """);
    eventually(
        () ->
            assertThat(node.routes())
                .contains(
                    "10.1.0.0/24 via 10.0.0.2 dev a metric 5001 onlink",
                    "fd01::/64 via fe80::2 dev a metric 5001 onlink"));
    node.apply(
        new States()
            .route("10.1.0.0/24", "10.0.0.4 a")
            .route("10.2.0.0/24", "10.0.0.4 a")
            .route("fd01::/64", "fe80::4 a"));
    assertThat(node.hostRoutes)
        .contains(new HostRoute(Scope.parse("10.2.0.0/24"), 254, 4, 5000, true, "b"));
    node.kernel.close(false);
    assertThat(node.routes()).isEmpty();
    assertThat(net.lines(theirs))
        .containsExactly(
            "10.1.0.0/24 dev b scope link metric 5000",
            "10.2.0.0/24 dev b scope link metric 5000",
            "fd01::/64 via fe80::9 dev b metric 5000 pref medium");
  }

  @Test
  void aPlainIpv6RouteStillWorksBesideASourceSpecificOne() {
    node.open("");
    node.apply(
        new States()
            .route("fd01::/64", "fe80::2 a")
            .route("fd01::/64 from fd09::/48", "fe80::3 b"));
    assertThat(net.sh("ip route get fd01::1 from fd09::1")).contains("dev b");
    assertThat(net.sh("ip route get fd01::1 from fd08::1")).contains("dev a");
  }

  @Test
  void aPointToPointDeviceWithoutAnAddressBorrowsTheRouterId() {
    net.sh("ip addr add 192.0.2.1/32 dev lo; ip addr add 10.7.7.7/32 dev lo");
    try (var tunnel = net.call(() -> new CaptureDevice("tun0"))) {
      net.sh("ip link set dev " + tunnel.name() + " up");
      node.open("", "tun0").routerId(Address.parse("10.7.7.7"));
      node.apply(new States().route("10.1.0.0/24", "10.0.0.2 tun0"));
      assertThat(net.sh("ip route get 10.1.0.1")).contains("dev tun0 src 10.7.7.7");
    }
  }

  @Test
  void aRefusedRouteIsNamedOnceAndDoesNotHoldUpTheRest() {
    node.open("");
    node.apply(oneRoute().route("10.5.0.0/24", "10.0.0.2 a"));
    node.apply(oneRoute().route("10.5.0.0/24", "10.0.0.1 a"));
    assertThat(node.routes()).containsExactly(ROUTE);
    eventually(
        () ->
            assertThat(node.warnings)
                .singleElement()
                .asString()
                .contains("route to 10.5.0.0/24", "gateway"));
    node.warnings.clear();
  }

  @Test
  void fiftyThousandRoutesSurviveAFlushWhoseEventsOverflow() {
    States many = new States();
    for (int i = 0; i < 50_000; i++) {
      many.route("10.8." + (i >> 8) + "." + (i & 255), "10.0.0." + (2 + i % 20) + " a");
    }
    node.open("");
    node.apply(many);
    String count = "ip route show proto 87 | wc -l";
    assertThat(net.sh(count)).isEqualTo("50000");
    assertThat(node.count("overflows")).isZero();

    Semaphore stalled = new Semaphore(0);
    node.onTraffic = stalled::acquireUninterruptibly;
    eventually(() -> assertThat(stalled.hasQueuedThreads()).isTrue());
    node.onTraffic = () -> {};
    try {
      net.sh("ip route flush root 10.8.0.0/18");
    } finally {
      stalled.release();
    }
    eventually(() -> assertThat(node.count("routes.written")).isEqualTo(50_000 + 16_384));
    assertThat(net.sh(count)).isEqualTo("50000");
    assertThat(node.count("overflows")).isPositive();
  }

  @Test
  void thePreferredSourceIsUsedWhileTheHostHasIt() {
    net.sh("ip addr add 10.7.7.7/32 dev lo");
    node.open("source = router-id", "a").routerId(Address.parse("10.7.7.7"));
    node.apply(oneRoute());
    assertThat(net.sh("ip route get 10.1.0.1")).contains("src 10.7.7.7");

    net.sh("ip addr del 10.7.7.7/32 dev lo");
    eventually(() -> assertThat(node.routes()).containsExactly(ROUTE));
    assertThat(node.warnings).singleElement().asString().contains("10.7.7.7 is on no interface");
    node.warnings.clear();
  }
}
