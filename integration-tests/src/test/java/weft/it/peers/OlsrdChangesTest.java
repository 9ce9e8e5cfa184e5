package weft.it.peers;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import weft.core.net.Address;
import weft.core.report.Request;
import weft.it.support.Alongside;
import weft.it.support.Figures;
import weft.it.support.Labs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Wait;
import weft.lab.topology.Daemon;
import weft.lab.topology.Topology;

/** What changes at a Weft node do to real olsrd nodes at their defaults. */
@Alongside
class OlsrdChangesTest {
  @RegisterExtension static final Labs LABS = new Labs();

  private static final Address SHARED = Address.parse("10.80.1.1");
  private static final Address KEPT = Address.parse("10.80.2.1");

  /** olsrd's costs rise for 32 s after a link has come up, and take a TC to spread. */
  private static final Duration SETTLING = Duration.ofSeconds(45);

  /** One letter for each node from n1 on: W for Weft and O for olsrd. */
  private static Topology with(String kinds, Topology topology) {
    return topology.eachNode(
        node ->
            kinds.charAt(Integer.parseInt(node.name().substring(1)) - 1) == 'O'
                ? node.daemon(Daemon.OLSRD)
                : node);
  }

  private static Lab settled(Lab lab) {
    lab.awaitConnected(Wait.PATIENCE.multipliedBy(2));
    Wait.pause(SETTLING);
    return lab;
  }

  /** The kernels' tables of a lab, to follow packets through many times a second. */
  private record Tables(List<LabNode> nodes, List<KernelRoutes> routes) {
    Tables(Lab lab) {
      this(lab.nodes(), lab.nodes().stream().map(n -> lab.own(() -> new KernelRoutes(n))).toList());
    }

    /** The numbers of the nodes on the way. Only a loop makes it longer than the mesh is large. */
    List<Integer> path(int from, Address to) {
      List<Integer> path = new ArrayList<>();
      for (int at = from; at > 0 && path.size() <= nodes.size(); ) {
        path.add(at);
        at = routes.get(at - 1).nextHop(to).map(this::number).orElse(0);
      }
      return path;
    }

    private int number(Address address) {
      return 1
          + nodes.stream()
              .map(node -> node.ports().stream().anyMatch(port -> port.address().equals(address)))
              .toList()
              .indexOf(true);
    }

    boolean loops(Address to) {
      return nodes.stream().anyMatch(n -> path(nodes.indexOf(n) + 1, to).size() > nodes.size());
    }

    /** Watches for a while, and gives the seconds for which each condition held. */
    double[] secondsOf(Duration window, BooleanSupplier... conditions) {
      double[] held = new double[conditions.length];
      long start = System.nanoTime();
      for (long before = start; before - start < window.toNanos(); ) {
        Wait.pause(Duration.ofMillis(20));
        routes.forEach(KernelRoutes::refresh);
        long now = System.nanoTime();
        for (int i = 0; i < held.length; i++) {
          held[i] += conditions[i].getAsBoolean() ? (now - before) / 1e9 : 0;
        }
        before = now;
      }
      return held;
    }
  }

  /** With {@code aliased}, n1 speaks to olsrd from an address other than its router ID. */
  @ParameterizedTest
  @CsvSource({"reload, false", "restart, false", "reload, true", "restart, true"})
  void aDroppedPrefixGoesToTheOtherGateway(String command, boolean aliased) {
    Topology line =
        Topology.empty()
            .node("n1", node -> node.aliased(aliased).radio(1))
            .chain(aliased ? 6 : 1, "n1", "n2", "n3", "n4")
            .node("n1", node -> node.announce("10.80.1.0/24", "10.80.2.0/24"))
            .node("n4", node -> node.announce("10.80.1.0/24"));
    Lab lab = settled(LABS.start(with("WOOO", line)));
    assertThat(lab.node("n2").nextHop(SHARED.toString())).isEqualTo("n1");
    Tables tables = new Tables(lab);
    lab.node("n1").configure("announce = [\"10.80.2.0/24\"]").ask(Request.of(command));
    double[] seconds =
        tables.secondsOf(
            Duration.ofSeconds(40),
            () -> tables.loops(SHARED),
            () -> !tables.path(2, SHARED).contains(4),
            () -> !tables.path(4, KEPT).contains(1));
    String what = command + (aliased ? " from an alias" : "");
    Figures.note(what + ", looping", seconds[0], "s");
    Figures.note(what + ", not reaching the other gateway", seconds[1], "s");
    assertThat(tables.path(1, SHARED)).containsExactly(1, 2, 3, 4);
    assertThat(seconds[2]).as("seconds without the prefix that stays").isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"WOWOWOW", "WOOWOOW"})
  void aNewLinkBetweenWeftNodesCausesNoLoop(String kinds) {
    Lab lab = LABS.build(with(kinds, Topology.ring(7)));
    lab.link("n7", "n1").cut();
    lab.startDaemons();
    Tables tables = new Tables(settled(lab));
    lab.link("n7", "n1").mend();
    double[] seconds =
        tables.secondsOf(
            Duration.ofSeconds(40),
            () -> lab.nodes().stream().map(LabNode::address).anyMatch(tables::loops));
    assertThat(seconds[0]).as("seconds of looping").isZero();
    assertThat(tables.path(2, lab.node("n6").address())).containsExactly(2, 1, 7, 6);
  }

  /** The figures are printed; the same comparison is asserted in virtual time. */
  @Test
  void sevenWeftNodesAndOneOlsrdStayConnectedOnTheirIdleTraffic() {
    List<Lab> labs =
        List.of(
            LABS.start(with("OWWWWWWW", Topology.ring(8))),
            LABS.start(with("OOOOOOOO", Topology.ring(8))));
    labs.forEach(OlsrdChangesTest::settled);
    // olsrd begins its fisheye after 32 TCs.
    Wait.pause(Duration.ofMinutes(1));
    List<Long> before = labs.stream().map(OlsrdChangesTest::sent).toList();
    Duration window = Duration.ofSeconds(70);
    Wait.pause(window);
    for (int i = 0; i < labs.size(); i++) {
      double each = (sent(labs.get(i)) - before.get(i)) / 8.0 / window.toSeconds();
      Figures.note(i == 0 ? "seven Weft nodes and one olsrd" : "eight olsrd", each, "B/s a node");
    }
    labs.forEach(Lab::awaitConnected);
  }

  private static long sent(Lab lab) {
    return lab.nodes().stream().mapToLong(node -> node.bytes("ch1").sent()).sum();
  }
}
