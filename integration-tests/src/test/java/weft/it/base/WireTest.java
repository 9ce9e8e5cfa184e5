package weft.it.base;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.it.support.Alongside;
import weft.it.support.Labs;
import weft.it.support.Needs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Tool;
import weft.lab.system.Wait;
import weft.lab.topology.Daemon;
import weft.lab.topology.Topology;
import weft.lab.traffic.Capture;
import weft.lab.traffic.OlsrSpeaker;

@Alongside
class WireTest {
  @RegisterExtension static final Labs LABS = new Labs();

  @Test
  void tsharkFindsNothingMalformedInAnyKindOfMessage() {
    Needs.tools(Tool.TCPDUMP, Tool.TSHARK);
    Lab lab =
        LABS.build(
            Topology.empty()
                .chain(1, "old", "a", "b")
                .node("old", old -> old.daemon(Daemon.NONE))
                .config("olsr.tc-interval = 1 s")
                .node("a", a -> a.aliased(true).radio(6).announce("10.80.1.0/24", "fd00:1::/64"))
                .mode("ett"));
    Capture capture = lab.node("b").capture("ch1", "udp port 698");
    lab.startDaemons();

    lab.node("b").awaitNextHop("10.80.1.1", "a");
    meetOlsrd(lab, lab.node("a"));
    lab.node("a").stop();
    lab.node("b").awaitNextHop("a", "");

    assertThat(capture.tshark("!olsr || " + Capture.FAULTY)).isEmpty();
    List<String> frames = capture.tshark("olsr", "olsr.message_type");
    assertThat(frames.stream().flatMap(frame -> Stream.of(frame.split(","))))
        .contains("3", "4", "130", "201", "202", "221", "222");
  }

  /** Only beside olsrd does a node send TC, MID, HNA and its name, and repeat itself. */
  private static void meetOlsrd(Lab lab, LabNode node) {
    LabNode old = lab.node("old");
    OlsrSpeaker speaker = lab.own(() -> new OlsrSpeaker(old.namespace(), old.address()));
    long before = node.counter("advertisements.sent");
    Wait.until(
        "the node to repeat itself",
        () -> {
          speaker.hello(node.address());
          return node.counter("advertisements.sent") >= before + 5;
        });
  }
}
