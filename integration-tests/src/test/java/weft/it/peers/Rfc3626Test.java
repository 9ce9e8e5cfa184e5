package weft.it.peers;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import weft.it.support.Alongside;
import weft.it.support.Labs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.mesh.Launcher;
import weft.lab.system.Disk;
import weft.lab.system.Job;
import weft.lab.system.Wait;
import weft.lab.topology.Daemon;
import weft.lab.topology.Topology;

/** Lines in which Weft takes turns with two other implementations of RFC 3626. */
@Alongside
class Rfc3626Test {
  @RegisterExtension static final Labs LABS = new Labs();

  private static final List<String> PEERS = List.of("n2", "n4", "n6");
  private static final List<String> WEFT = List.of("n1", "n3", "n5");

  private static Topology line(Daemon peer) {
    return Topology.line(6).eachNode(n -> PEERS.contains(n.name()) ? n.daemon(peer) : n);
  }

  /** The layout is set, by way of an import, since ns-3 does not survive one LQ_HELLO. */
  @Test
  void withNs3EveryPairIsRouted(@TempDir Path folder) {
    Path program = Ns3Peer.program("olsr");
    Path theirs = Disk.write(folder.resolve("olsrd.conf"), "LinkQualityLevel 0\n");
    String imported =
        Job.run(Launcher.path().toString(), "import", "-i", "ch1", theirs.toString()).checked();
    Lab lab =
        LABS.build(
            line(Daemon.NONE)
                .config(imported)
                .node("n1", n -> n.announce("10.80.1.0/24").host("pc", "10.80.1.2/24")));
    // ns-3 sends to its subnet's broadcast address, and checks the checksums that a veth leaves
    // out.
    lab.nodes().forEach(node -> node.sh("ip -4 address flush dev ch1"));
    for (String name : WEFT) {
      LabNode node = lab.node(name);
      node.sh("ip address add " + node.address() + "/24 dev ch1; ethtool -K ch1 tx off");
    }
    lab.startDaemons();
    List<Job> peers = PEERS.stream().map(name -> startNs3(program, lab.node(name))).toList();
    for (int i = 0; i < peers.size(); i++) {
      awaitRoutes(lab, 2 * i + 2, peers.get(i));
    }
    for (String name : WEFT) {
      lab.nodes().forEach(to -> lab.node(name).awaitReach(to.name()));
      lab.node(name).awaitReach("pc");
    }
    lab.node("n1").awaitNextHop("10.90.6.1", "n2");
  }

  private static Job startNs3(Path program, LabNode node) {
    String network = "10.90." + node.name().substring(1) + ".0";
    return node.spawn(
        List.of(program.toString(), "--ip=" + node.address(), "--network=" + network));
  }

  private static void awaitRoutes(Lab lab, int number, Job peer) {
    for (int to = 1; to <= lab.nodes().size(); to++) {
      String route = " 10.77.0." + to + ">10.77.0." + (number + Integer.signum(to - number));
      if (to != number) {
        Wait.until(
            "ns-3 on n" + number + " to have the route" + route,
            () -> {
              assertThat(peer.running()).as("ns-3 runs: %s", peer.output()).isTrue();
              return peer.output().contains(route);
            });
      }
    }
  }

  @Test
  void withOlsrdAtLevelZeroItIsDetectedAndEveryPairIsRouted() {
    Lab lab =
        LABS.start(
            line(Daemon.OLSRD)
                .eachNode(n -> n.daemon() == Daemon.OLSRD ? n.config("LinkQualityLevel 0") : n)
                .node("n4", n -> n.config("UseHysteresis yes"))
                .link("n0", "n1", 6)
                .node("n0", n -> n.announce("10.80.1.0/24").host("pc1", "10.80.1.2/24"))
                .node("n6", n -> n.announce("10.80.6.0/24").host("pc6", "10.80.6.2/24")));
    lab.awaitConnected(Wait.PATIENCE.multipliedBy(2));
    for (LabNode node : lab.nodes()) {
      node.awaitReach("pc1");
      node.awaitReach("pc6");
    }
    assertThat(lab.node("n0").show("status").get("lqLayout").text()).isEqualTo("rfc3626");
  }
}
