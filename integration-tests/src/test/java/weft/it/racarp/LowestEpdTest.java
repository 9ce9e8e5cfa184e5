package weft.it.racarp;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.core.report.Request;
import weft.it.support.Labs;
import weft.lab.demo.RacarpDemo;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Wait;
import weft.lab.topology.Link;
import weft.lab.topology.Topology;
import weft.lab.traffic.PingStream;

class LowestEpdTest {
  @RegisterExtension static final Labs LABS = new Labs();

  @Test
  void twoFastHopsBeatOneSlowHopWhichTakesOverAfterASilentCut() {
    Lab lab =
        LABS.start(
            Topology.empty()
                .chain(1, "a", "b", "c")
                .link(Link.radio("a", "c", 6).delay(Duration.ofMillis(150)))
                .mode("racarp")
                .config("racarp.rtt-floor = 50 ms"));
    RacarpDemo.awaitLinks(lab);
    for (String end : List.of("a", "c")) {
      Wait.until(
          "the slow link to be measured",
          () ->
              lab.node(end).show("neighbors").get("neighbors").where("interface", "ch6").stream()
                  .anyMatch(link -> link.get("rttMs").numberOr(0) >= 290));
    }
    LabNode source = lab.node("a");
    PingStream stream = source.ping("c").awaitReplies(20);
    Request explain = Request.of("explain").with("address", "10.77.0.3");
    Wait.until("the runner-up", () -> source.ask(explain).get("runnerUpEpdMs").present());
    assertThat(lab.path("a", "c")).containsExactly("a", "b", "c");
    assertThat(source.ask(explain).get("runnerUpEpdMs").number()).isGreaterThan(140);

    lab.link("a", "b").cut();
    stream.awaitReplies(10).stop();
    assertThat(lab.path("a", "c")).containsExactly("a", "c");
  }
}
