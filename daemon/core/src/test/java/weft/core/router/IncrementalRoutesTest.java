package weft.core.router;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.core.router.Meshes.nodes;
import static weft.core.router.Meshes.seconds;
import static weft.core.router.Meshes.settle;
import static weft.core.router.Meshes.total;

import java.util.List;
import java.util.Random;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import weft.core.forwarding.NextHop;
import weft.core.forwarding.Target;
import weft.core.net.Address;
import weft.core.net.Scope;
import weft.core.report.Refusal;
import weft.core.report.Request;
import weft.core.virtual.VirtualMesh;
import weft.core.virtual.VirtualNode;

/** The installed routes are mended change by change; {@code explain} searches from scratch. */
class IncrementalRoutesTest {
  private static final int NODES = 14;

  /** The last is a router ID, which another node's announcement stands in for. */
  private static final List<String> PREFIXES =
      List.of("10.80.1.0/24", "10.80.2.0/24", "2001:db8::/48", "10.77.0.3/32");

  @Property(tries = 6, seed = "1")
  void afterEveryChangeTheyAreThoseOfASearchFromScratch(@ForAll long seed) {
    Random random = new Random(seed);
    VirtualMesh mesh = new VirtualMesh(seed);
    List<VirtualNode> n = nodes(mesh, NODES, "");
    for (int i = 1; i < NODES; i++) {
      for (int j : random.ints(2, 0, i).distinct().toArray()) {
        mesh.link(n.get(i), n.get(j));
      }
    }
    settle(mesh);
    for (int change = 0; change < 25; change++) {
      VirtualNode node = n.get(random.nextInt(NODES));
      if (!node.running()) {
        node.start();
      } else if (random.nextInt(4) == 0) {
        node.stop();
      } else {
        node.reconfigure(
            "interfaces.wlan0.cost-factor = %d, announce = [\"%s\"]"
                .formatted(1 + random.nextInt(3), PREFIXES.get(random.nextInt(PREFIXES.size()))));
      }
      mesh.run(seconds(7));
      awaitQuietSecond(mesh);
      n.stream().filter(VirtualNode::running).forEach(from -> compare(mesh, from));
    }
  }

  /** Paced news can come at any time, and a new route is then held back for a moment. */
  private static void awaitQuietSecond(VirtualMesh mesh) {
    LongSupplier work = () -> total(mesh, "routes.computations") + total(mesh, "traces.sent");
    for (long before = -1; before != work.getAsLong(); mesh.run(seconds(1))) {
      before = work.getAsLong();
    }
  }

  private static void compare(VirtualMesh mesh, VirtualNode from) {
    for (String target :
        Stream.concat(mesh.nodes().stream().map(node -> node.address() + "/32"), PREFIXES.stream())
            .toList()) {
      Scope scope = Scope.parse(target);
      assertThat(installed(from, scope))
          .as("%s to %s", from, scope)
          .isEqualTo(explained(from, scope.destination().network()));
    }
  }

  /** A virtual link-local address holds its node's IPv4 one. */
  private static List<String> installed(VirtualNode from, Scope scope) {
    return from.forwarding().routes(0).get(scope) instanceof Target.Via via
        ? via.hops().stream()
            .map(NextHop::gateway)
            .map(hop -> (hop.v6() ? Address.v4((int) (hop.low() >>> 32)) : hop).toString())
            .toList()
        : List.of();
  }

  private static List<String> explained(VirtualNode from, Address to) {
    try {
      return from
          .command(Request.of("explain").with("address", to.toString()))
          .table("path")
          .stream()
          .limit(1)
          .map(row -> String.valueOf(row.get("to")))
          .toList();
    } catch (Refusal unreachable) {
      return List.of();
    }
  }
}
