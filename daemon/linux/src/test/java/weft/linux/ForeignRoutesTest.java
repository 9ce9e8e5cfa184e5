package weft.linux;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.linux.Namespace.eventually;
import static weft.linux.States.via;

import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import weft.core.net.Scope;

/** Weft beside another routing daemon, which here has the protocol number of BGP. */
class ForeignRoutesTest {
  private final Node node = new Node().with("a", "b");
  private final Namespace net = node.net;

  @AfterEach
  void close() {
    node.close();
  }

  /** Networks from 20.0.0.0/24 on. */
  private void bulk(String verb, int count, String table) {
    net.sh(
        "seq 0 %d | awk '{print \"route %s 20.\" int($1/256) \".\" $1%%256 \".0/24 dev b proto bgp table %s\"}' | ip -batch -"
            .formatted(count - 1, verb, table));
  }

  private String lookup(String address) {
    return net.sh("ip route get " + address);
  }

  @Test
  void neitherForeignChangesNorARepairCauseADump() {
    node.selected = route -> route.protocol() == 4;
    bulk("add", 5000, "main");
    node.open("", "a");
    node.apply(new States().route("10.1.0.0/24", "10.0.0.2 a"));
    eventually(() -> assertThat(node.hostRoutes).isEmpty());
    node.settle();
    long dumps = node.count("dumps");

    bulk("del", 200, "main");
    bulk("add", 200, "100");
    net.sh("ip nexthop add id 5 dev b; ip nexthop del id 5; ip rule add lookup 100");
    net.sh("ip route del 10.1.0.0/24; ip route add 10.9.0.0/24 dev b proto static");

    eventually(
        () ->
            assertThat(node.hostRoutes)
                .extracting(HostRoute::scope)
                .containsExactly(Scope.parse("10.9.0.0/24")));
    eventually(() -> assertThat(node.routes()).hasSize(1));
    assertThat(node.count("dumps")).isEqualTo(dumps);
  }

  @Test
  void aLostLinkOrAddressCallsInDoubtOnlyTheRoutesThatNeededIt() {
    AtomicInteger examined = new AtomicInteger();
    node.selected =
        route -> {
          examined.addAndGet(route.scope().equals(Scope.parse("20.0.1.0/24")) ? 1 : 0);
          return route.protocol() == 4 || route.scope().equals(Scope.parse("20.0.0.0/24"));
        };
    bulk("add", 10, "main");
    net.sh(
        "ip address add 10.7.7.7 dev lo; ip route add 10.8.0.0/24 dev b src 10.7.7.7 proto static");
    net.sh("ip route add 10.9.0.0/24 dev a proto static");
    node.open("");
    assertThat(node.hostRoutes).hasSize(3);
    int before = examined.get();

    net.sh("ip link set dev a down");
    eventually(() -> assertThat(node.hostRoutes).hasSize(2));
    assertThat(examined).hasValue(before);
    net.sh("ip address del 10.7.7.7/32 dev lo");
    eventually(() -> assertThat(node.hostRoutes).hasSize(1));
    net.sh("ip link set dev b down");
    eventually(() -> assertThat(node.hostRoutes).isEmpty());
  }

  @Test
  void aLargeTableWinsOverAPolicyTablesDefaultRouteWithoutAThrowRouteEach() {
    node.selected = route -> false;
    States state =
        new States()
            .route("0.0.0.0/0", "10.0.0.2 a")
            .route(1, "0.0.0.0/0", via("10.0.0.3 a"))
            .rule(0, "lo", 1);
    node.open("", "a");
    node.apply(state);
    bulk("add", 5000, "main");

    eventually(() -> assertThat(net.sh("ip rule")).contains("lookup main suppress_prefixlength 1"));
    eventually(() -> assertThat(node.routes()).hasSize(2));
    assertThat(lookup("20.3.7.1")).contains("dev b");
    assertThat(lookup("192.0.2.1")).contains("via 10.0.0.3");

    // Of the routes that were passed over, those inside a new prefix are fetched again.
    node.apply(
        state.route(1, "20.19.0.0/16", via("10.0.0.4 a")).route(1, "20.3.7.7", via("10.0.0.5 a")));
    assertThat(lookup("20.19.135.1")).contains("dev b");
    assertThat(lookup("20.19.136.1")).contains("via 10.0.0.4");
    assertThat(lookup("20.3.7.7")).contains("via 10.0.0.5");

    net.sh("ip route del 20.19.135.0/24; ip route add default dev b metric 100");
    eventually(() -> assertThat(lookup("20.19.135.1")).contains("via 10.0.0.4"));
    eventually(() -> assertThat(lookup("192.0.2.1")).contains("dev b"));

    node.kernel.close(false);
    assertThat(net.sh("ip rule")).doesNotContain("proto 87");
  }

  @Test
  void aRouteIsSelectedByTheNameOfAnInterfaceThatIsNewOrRenamed() {
    node.selected = route -> "lan".equals(route.interfaceName()) && !route.scope().v6();
    node.open("");
    net.sh(
        "printf 'link add lan up type veth peer name p\\nroute add 10.9.0.0/24 dev lan' | ip -batch -");
    eventually(() -> assertThat(node.hostRoutes).hasSize(1));

    net.sh(
        "ip link set dev lan down; ip link set dev lan name wan up; ip route add 10.9.0.0/24 dev wan");
    eventually(() -> assertThat(node.hostRoutes).isEmpty());
  }

  @Test
  void afterAnyRunOfChangesTheRoutesKnownAreThoseThatIpLists() {
    node.selected = route -> !route.scope().v6();
    node.open("");
    Random random = new Random(1);
    for (int round = 0; round < 30; round++) {
      StringJoiner changes = new StringJoiner("\n");
      for (int i = 0; i < 8; i++) {
        String verb = List.of("add", "append", "prepend", "replace", "del").get(random.nextInt(5));
        String device = random.nextBoolean() ? "a" : "b";
        changes.add(
            random.nextInt(20) == 0
                ? "link set dev %s down\nlink set dev %1$s up".formatted(device)
                : "route %s 10.9.%d.0/24 dev %s proto %d metric %d"
                    .formatted(
                        verb,
                        random.nextInt(3),
                        device,
                        100 + random.nextInt(2),
                        1 + random.nextInt(2)));
      }
      net.sh("echo '" + changes + "' | ip -force -batch - || true");
      List<String> listed = net.lines("ip -N route | awk '{print $1, $3, $5, $9}'");
      eventually(
          () ->
              assertThat(node.hostRoutes)
                  .map(
                      route ->
                          "%s %s %d %d"
                              .formatted(
                                  route.scope(),
                                  route.interfaceName(),
                                  route.protocol(),
                                  route.metric()))
                  .as(changes.toString())
                  .containsExactlyInAnyOrderElementsOf(listed));
    }
  }
}
