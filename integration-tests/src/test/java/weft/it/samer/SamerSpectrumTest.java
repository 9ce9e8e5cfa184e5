package weft.it.samer;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.lab.demo.SamerDemo.awaitNewFlows;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.app.control.Json;
import weft.it.support.Alongside;
import weft.it.support.Labs;
import weft.lab.demo.SamerDemo;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Wait;
import weft.lab.traffic.PingStream;

/** Spectrum reports steer real kernels. The deadlines are held in virtual time. */
@Alongside
class SamerSpectrumTest {
  @RegisterExtension static final Labs LABS = new Labs();

  private static final String V6_SERVER = "fd00:80:2::2";

  @Test
  void flowsOfBothFamiliesLeaveABusyChannelAPrimaryUserAndACutLink() {
    Lab lab =
        LABS.start(
            SamerDemo.diamond()
                .node("s", s -> s.host("client", "fd00:80:1::2/64").announce("fd00:80:1::/64"))
                .node("d", d -> d.host("server", V6_SERVER + "/64").announce("fd00:80:2::/64"))
                .node("d", d -> d.announce("10.80.2.0/24", "10.80.3.0/24")));
    LabNode source = lab.node("s");
    lab.awaitConnected();
    lab.machine("client").awaitReach(V6_SERVER);
    awaitNewFlows(source, "d", "a");
    assertThat(source.sh("weft show status")).containsPattern("no busy reading +ch36, ch44");
    assertThat(List.of("10.77.0.3", "10.80.2.0/24", "10.80.3.0/24"))
        .map(prefix -> source.ip("route show " + prefix).list().get(0).get("nhid").number())
        .containsOnly(source.ip("route show 10.77.0.3").list().get(0).get("nhid").number());

    source.sh("weft spectrum report ch36 --busy 0.9");
    awaitNewFlows(source, "d", "b");
    awaitNewFlows(source, V6_SERVER, "b");
    Json explained = Json.parse(source.sh("weft explain 10.77.0.3 --json"));
    assertThat(explained.get("choice").text()).isEqualTo(lab.node("b").address().toString());

    PingStream pings = lab.machine("client").ping(V6_SERVER).awaitReplies(20);
    source.sh("weft spectrum report ch44 --primary on");
    Wait.until(
        "ch44 to leave all routes",
        () -> !source.sh("ip route; ip -6 route").matches("(?s).*via \\S+ dev ch44.*"));
    pings.awaitReplies(20);
    assertThat(lab.path("s", "d")).containsExactly("s", "a", "d");

    source.sh("weft spectrum report ch44 --primary off");
    awaitNewFlows(source, "d", "b");
    lab.link("b", "d").cut();
    awaitNewFlows(source, "d", "a");
    pings.awaitReplies(20);
  }
}
