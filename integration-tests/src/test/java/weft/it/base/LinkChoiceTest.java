package weft.it.base;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.app.control.Json;
import weft.it.support.Figures;
import weft.it.support.Labs;
import weft.it.support.Needs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.mesh.LabOptions;
import weft.lab.system.Tool;
import weft.lab.system.Wait;
import weft.lab.topology.Topology;
import weft.lab.traffic.Load;
import weft.lab.traffic.PingStream;
import weft.lab.traffic.Transfer;

/** A triangle, whose direct link from a to c fails or worsens. */
class LinkChoiceTest {
  @RegisterExtension static final Labs LABS = new Labs();

  private static Lab lab;
  private static LabNode a;

  @BeforeAll
  static void startTriangle() {
    Topology triangle = Topology.empty().chain(1, "a", "b", "c").link("a", "c", 36);
    lab = LABS.start(triangle.airtime(36, 10), LabOptions.DEFAULT.reportAirtime());
    a = lab.node("a");
  }

  @BeforeEach
  void useTheDirectLink() {
    lab.awaitConnected();
    a.awaitNextHop("c", "c");
    lab.node("c").awaitNextHop("a", "a");
  }

  @Test
  void trafficLeavesALinkThatIsSilentlyCut() {
    PingStream pings = a.ping("c").awaitReplies(100);
    lab.link("a", "c").cut();
    Figures.note("outage after a silent cut", pings.awaitReplies(20).stop().longestLoss());
    List<String> path = lab.path("a", "c");
    lab.link("a", "c").mend();
    assertThat(path).containsExactly("a", "b", "c");
  }

  @Test
  void aPrimaryUserSilencesTheRadioUntilItLeaves() {
    PingStream pings = a.ping("c").awaitReplies(20);
    a.primaryUser("ch36", true);
    a.awaitNextHop("c", "b");
    lab.node("c").awaitNextHop("a", "b");
    pings.awaitReplies(100);
    long silencedAt = a.bytes("ch36").sent();
    // Long enough for hellos, probes and ARP to be due.
    pings.awaitSent(450).close();
    long sent = a.bytes("ch36").sent() - silencedAt;
    a.primaryUser("ch36", false);

    assertThat(sent).as("bytes on the primary user's channel").isZero();
    a.awaitNextHop("c", "c");
  }

  @Test
  void theLabReportsTheAirtimeThatTrafficReallyTakes() {
    Needs.tools(Tool.IPERF3);
    try (Transfer half = a.send("c", Load.udp(5, 60))) {
      Wait.until("a half busy channel", () -> Math.abs(busy() - 0.515) < 0.06);
    }
    Wait.until("a quiet channel", () -> busy() < 0.05);
  }

  private static double busy() {
    Json radio = lab.node("c").show("spectrum").get("radios").where("interface", "ch36").get(0);
    return radio.get("busy").numberOr(0);
  }
}
