package weft.it.ship;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.core.report.Request;
import weft.it.support.Alongside;
import weft.it.support.Figures;
import weft.it.support.Labs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Disk;
import weft.lab.topology.Link;
import weft.lab.topology.Topology;
import weft.lab.traffic.PingStream;
import weft.lab.traffic.Pings;

/** A whole mesh is changed one node at a time, while 100 packets a second cross it. */
@Alongside
class LiveChangeTest {
  @RegisterExtension static final Labs LABS = new Labs();

  /** Out of order, so that separate parts in the new mode form and then join. */
  private static final List<String> ROUND = List.of("c", "a", "b", "slow", "d");

  private static LabNode configure(LabNode node, String mode, List<Integer> keys) {
    String list =
        keys.stream()
            .map(
                id -> {
                  Disk.write(node.folder().resolve("key" + id), "the secret of key number " + id);
                  return "{ id = %s, file = key%s }".formatted(id, id);
                })
            .collect(Collectors.joining(", "));
    return node.configure("mode = " + mode + "\nauth.keys = [" + list + "]");
  }

  private static void round(Lab lab, PingStream stream, List<Integer> keys) {
    for (String name : ROUND) {
      configure(lab.node(name), "libra", keys).ask(Request.of("reload"));
      // Longer than it takes to give up a busy link whose probes are refused.
      stream.awaitReplies(60);
    }
  }

  @Test
  void goingFromOlsrToLibraAndRotatingTheKeyKeepsDelivering() {
    Lab lab =
        LABS.build(
            Topology.empty()
                .link(Link.radio("a", "slow", 1).mbit(2))
                .link(Link.radio("slow", "b", 1).mbit(2))
                .link(Link.radio("a", "c", 36).mbit(50))
                .link(Link.radio("c", "d", 40).mbit(50))
                .link(Link.radio("d", "b", 44).mbit(50)));
    lab.nodes().forEach(node -> configure(node, "olsr", List.of(1)));
    lab.startDaemons();
    lab.awaitConnected();
    LabNode a = lab.node("a");
    a.awaitNextHop("b", "slow");
    lab.node("b").awaitNextHop("a", "slow");
    PingStream stream = a.ping("b").awaitReplies(50);

    round(lab, stream, List.of(1));
    a.awaitNextHop("b", "c");
    round(lab, stream, List.of(1, 2));
    round(lab, stream, List.of(2));

    Pings pings = stream.stop();
    Figures.note("lost of " + pings.sent() + " pings in a live change", pings.lost(), "packets");
    // When d joins, a turns to c, which sends packets back until its own daemon has had its turn.
    // That lasts as long as the machine stalls c, so LIBRA's test in virtual time bounds the loss.
    Figures.note("longest interruption in a live change", pings.longestLoss());
    assertThat(lab.nodes())
        .allSatisfy(node -> assertThat(node.show("status").get("mode").text()).isEqualTo("libra"));

    configure(lab.node("c"), "libra", List.of(1)).ask(Request.of("reload"));
    a.awaitNextHop("b", "slow");
  }
}
