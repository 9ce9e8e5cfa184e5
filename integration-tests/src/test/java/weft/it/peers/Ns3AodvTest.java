package weft.it.peers;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.core.net.Address;
import weft.it.support.Alongside;
import weft.it.support.Labs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Wait;
import weft.lab.topology.Daemon;
import weft.lab.topology.Topology;

/** RACARP at its default settings on a /24, among live nodes of ns-3, which are p and q. */
@Alongside
class Ns3AodvTest {
  @RegisterExtension static final Labs LABS = new Labs();
  private static final Duration OFTEN = Duration.ofMillis(100);

  private static Lab start(Topology topology, String... peers) {
    AodvNode.program();
    Topology mixed = topology.mode("racarp");
    for (String peer : peers) {
      mixed = mixed.node(peer, node -> node.daemon(Daemon.NONE));
    }
    Lab lab = LABS.build(mixed);
    AodvNode.prepare(lab);
    lab.startDaemons();
    return lab;
  }

  @Test
  void aNodeIsReachedAgainAfterItHasRebootedAndLostItsNumber() {
    Lab lab = start(Topology.empty().chain(1, "p", "a", "q"), "p", "q");
    AodvNode p = new AodvNode(lab.node("p"), true).start();
    AodvNode q = new AodvNode(lab.node("q"), true).start();
    Address target = lab.node("q").address();
    // Each request for an address that nobody has raises q's number.
    for (int host = 100; host < 120; host++) {
      q.ping(Address.parse("10.77.0." + host), Duration.ofMinutes(1));
    }
    Wait.until("q's number to rise", () -> sequence(lab.node("a"), target) >= 20);
    p.ping(target, OFTEN);
    p.awaitReplies(target, 5);

    q.kill();
    Wait.until("p to hear of the loss", () -> p.nextHop(target).isEmpty());
    AodvNode rebooted = new AodvNode(lab.node("q"), true).start();

    rebooted.ping(lab.node("p").address(), OFTEN);
    rebooted.awaitReplies(lab.node("p").address(), 5);
    p.awaitReplies(target, 5);
  }

  private static double sequence(LabNode node, Address to) {
    return node.show("routes").get("paths").where("destination", to + "/32").stream()
        .mapToDouble(path -> path.get("sequence").number())
        .max()
        .orElse(0);
  }

  @Test
  void aSourceLeavesARelayThatHasLostTheGateway() {
    Lab lab =
        start(
            Topology.empty()
                .chain(1, "p", "a", "g", "b", "p")
                .node("g", node -> node.announce("0.0.0.0/0").host("web", "198.51.100.2/24")),
            "p");
    List.of("a", "b").forEach(relay -> lab.node(relay).awaitReach("g"));
    Address web = lab.machine("web").address();
    AodvNode p = new AodvNode(lab.node("p"), true).start();
    p.ping(web, OFTEN);
    p.awaitReplies(web, 10);
    boolean viaA = p.nextHop(web).orElseThrow().equals(lab.node("a").address());

    lab.link(viaA ? "a" : "b", "g").cut();

    Address other = lab.node(viaA ? "b" : "a").address();
    Wait.until("p to take the other relay", () -> p.nextHop(web).filter(other::equals).isPresent());
    p.awaitReplies(web, 10);
  }

  @Test
  void relaysThatSendNoHellosAreFoundAndADeadOneIsLeft() {
    Lab lab = start(Topology.empty().chain(1, "a", "p", "b", "q", "a"), "p", "q");
    AodvNode p = new AodvNode(lab.node("p"), false).start();
    AodvNode q = new AodvNode(lab.node("q"), false).start();
    LabNode source = lab.node("a");
    source.ping("b", 10).awaitReplies(10);
    boolean viaP = source.nextHop("b").equals("p");

    (viaP ? p : q).kill();

    source.awaitNextHop("b", viaP ? "q" : "p");
    source.ping("b", 10).awaitReplies(10);
  }

  @Test
  void pingsThatComeAfterTheRelaysRouteHasExpiredAreAllAnswered() {
    Lab lab = start(Topology.empty().chain(1, "a", "p", "q", "b"), "p", "q");
    List.of("p", "q").forEach(relay -> new AodvNode(lab.node(relay), true).start());
    lab.node("a").awaitReach("b");
    assertThat(
            lab.node("a")
                .run("ping", "-n", "-c", "5", "-i", "3.5", "" + lab.node("b").address())
                .stdout())
        .contains(" 5 received");
  }
}
