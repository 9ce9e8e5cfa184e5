package weft.it.libra;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.it.support.Labs;
import weft.it.support.Needs;
import weft.lab.demo.LibraDemo;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Tool;
import weft.lab.system.Wait;
import weft.lab.topology.Topology;
import weft.lab.traffic.Load;
import weft.lab.traffic.Transfer;

/** Two hops on two channels, each one collision domain of 20 Mbit/s. */
class TwoChannelsTest {
  @RegisterExtension static final Labs LABS = new Labs();

  @Test
  void aRelayThatGainsASecondRadioSendsOnTheOneThatTheDataDidNotComeOn() {
    Needs.tools(Tool.IPERF3);
    Topology line = Topology.empty().chain(1, "a", "b", "c").chain(6, "a", "b", "c");
    Lab lab = LABS.build(line.airtime(1, 20).airtime(6, 20).mode("libra"));
    lab.node("b").unplug("ch6");
    lab.startDaemons();
    lab.awaitConnected();

    lab.node("b").plug("ch6");
    LibraDemo.awaitChannels(lab, true);
    try (Transfer flow = lab.node("a").send("c", Load.tcp(600))) {
      assertThat(List.of(busierRadio(lab.node("a")), busierRadio(lab.node("b"))))
          .containsExactlyInAnyOrder("ch1", "ch6");
    }
  }

  /** Two megabytes are far more than acknowledgements and the daemons' own packets make. */
  private static String busierRadio(LabNode node) {
    long one = node.bytes("ch1").sent();
    long six = node.bytes("ch6").sent();
    Wait.until(
        node + " to send 2 MB",
        () -> node.bytes("ch1").sent() + node.bytes("ch6").sent() > one + six + 2_000_000);
    return node.bytes("ch1").sent() - one > node.bytes("ch6").sent() - six ? "ch1" : "ch6";
  }
}
