package weft.it.racarp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.core.report.Request;
import weft.it.support.Labs;
import weft.it.support.Needs;
import weft.lab.demo.RacarpDemo;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Tool;
import weft.lab.traffic.Capture;
import weft.lab.traffic.PingStream;
import weft.lab.traffic.Pings;

/** Figure 11 of the paper on real daemons, with tshark as the judge of what they send. */
class PrimaryUserTest {
  @RegisterExtension static final Labs LABS = new Labs();

  @Test
  void aFlowSwitchesChannelThenPathAndReturnsWithoutANewDiscovery() {
    Needs.tools(Tool.TCPDUMP, Tool.TSHARK);
    Lab lab = LABS.start(RacarpDemo.figure11());
    RacarpDemo.awaitLinks(lab);
    LabNode relay = lab.node("su2");
    Capture aodv = lab.node("su1").capture("any", "udp port 654");
    PingStream flow = lab.node("su1").ping("su4", 20).awaitReplies(10);
    RacarpDemo.awaitPath(lab, RacarpDemo.BEST);
    assertThat(lab.node("su1").ip("route show 10.77.0.4").list())
        .extracting(route -> route.get("dev").text() + " " + route.get("gateway").text())
        .containsExactly("ch1 10.77.0.2", "ch6 10.77.0.2", "ch6 10.77.0.3");
    long requests = RacarpDemo.requests(lab);
    long foundAtSeconds = System.currentTimeMillis() / 1000 + 1;

    switchOver(lab, "ch1", RacarpDemo.OTHER_CHANNEL);
    // The kernel's ARP is not silenced.
    Capture silenced = relay.capture("ch1", "ip and outbound");
    switchOver(lab, "ch6", RacarpDemo.OTHER_RELAY);
    assertThat(silenced.tshark("ip", "ip.dst"))
        .as("packets on the primary user's channel")
        .isEmpty();
    relay.primaryUser("ch1", false);
    relay.primaryUser("ch6", false);
    RacarpDemo.awaitPath(lab, RacarpDemo.BEST);
    assertThat(RacarpDemo.requests(lab)).isEqualTo(requests);

    relay.ask(Request.of("spectrum report").with("interface", "ch1").with("region", "on"));
    RacarpDemo.awaitPath(lab, RacarpDemo.OTHER_CHANNEL);
    flow.awaitReplies(5).stop();

    List<String> frames =
        aodv.tshark(
            "udp",
            "aodv.type",
            "aodv.ext_type",
            "frame.time_epoch",
            "_ws.expert.severity",
            "_ws.malformed");
    // 4194304 is a note, the mildest remark but one, which tshark makes of any low TTL.
    assertThat(frames).allMatch(frame -> frame.matches("[1-4]\t[0-9,]*\t[0-9.]+\t(4194304)?\t"));
    assertThat(frames.stream().map(frame -> frame.substring(0, 1)).distinct())
        .containsExactlyInAnyOrder("1", "2", "3", "4");
    assertThat(
            frames.stream()
                .filter(frame -> frame.matches("1\t(?!64).*"))
                .map(frame -> Double.parseDouble(frame.split("\t")[2])))
        .as("the times of the N-RREQs")
        .isNotEmpty()
        .allMatch(seconds -> seconds < foundAtSeconds);
  }

  private static void switchOver(Lab lab, String radio, String path) {
    PingStream stream = lab.node("su1").ping("su4").awaitReplies(20);
    lab.node("su2").primaryUser(radio, true);
    Pings pings = stream.awaitReplies(50).stop();
    System.out.printf(
        "RACARP, primary user on %s: longest gap %d ms, %d pings lost%n",
        radio, pings.longestGap().toMillis(), pings.lost());
    assertThat(RacarpDemo.path(lab)).isEqualTo(path);
  }
}
