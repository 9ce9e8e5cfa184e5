package weft.it.samer;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.lab.demo.SamerDemo.ENDLESS;
import static weft.lab.demo.SamerDemo.awaitNewFlows;

import java.util.List;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.core.net.Channel;
import weft.it.support.Labs;
import weft.it.support.Needs;
import weft.lab.demo.SamerDemo;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.mesh.LabOptions;
import weft.lab.mesh.Machine;
import weft.lab.system.Tool;
import weft.lab.system.Wait;
import weft.lab.topology.Topology;
import weft.lab.traffic.Transfer;

/** Real TCP flows on channels of limited airtime, whose busy time the daemons are told. */
class SamerFlowsTest {
  @RegisterExtension static final Labs LABS = new Labs();

  @BeforeAll
  static void needIperf() {
    Needs.tools(Tool.IPERF3);
  }

  @Test
  void laterFlowsTakeTheOtherPathOfFigure2WhileTheFirstStays() {
    Lab lab = LABS.start(SamerDemo.figure2(), LabOptions.DEFAULT.reportAirtime());
    LabNode source = lab.node("s");
    Machine client = lab.machine("client");
    lab.awaitConnected();
    client.awaitReach("server");

    awaitNewFlows(source, "server", "w");
    try (Transfer first = client.send("server", ENDLESS)) {
      String free = awaitLoneFlow(source);
      awaitNewFlows(source, "server", free.equals("ch44") ? "z" : "w");
      // One flow in a hundred hashes to the bucket that the first flow holds.
      try (Transfer later = client.send("server", ENDLESS.flows(4))) {
        awaitData(source, free);
      }
    }

    // The router's own sockets cache their routes, which must not make their flows look idle.
    awaitNewFlows(source, "d", "w");
    try (Transfer own = source.send("d", ENDLESS)) {
      awaitLoneFlow(source);
    }
  }

  @Test
  void manyFlowsUseBothChannelsToOneNeighbor() {
    Topology pair = Topology.empty().mode("samer");
    for (int channel : List.of(1, 36)) {
      pair = pair.link("a", "b", channel).airtime(Channel.ofNumber(channel), SamerDemo.airtime(10));
    }
    Lab lab = LABS.start(pair, LabOptions.DEFAULT.reportAirtime());
    LabNode sender = lab.node("a");
    lab.awaitConnected();
    Wait.until(
        "both radios to be in use",
        () -> sender.show("routes").get("routes").where("destination", "10.77.0.2/32").size() == 2);

    // The kernel's hash is seeded at random; it puts 32 flows together once in 2^31 runs.
    try (Transfer flows = sender.send("b", ENDLESS.flows(32))) {
      awaitData(sender, "ch1");
      awaitData(sender, "ch36");
    }
  }

  /**
   * Watches a lone flow for 3 MB, which is well past the kernel's idle time, and returns the radio
   * that it left free. Which path it takes is up to the kernel's hash, but it must stay there.
   */
  private static String awaitLoneFlow(LabNode source) {
    long shortBefore = source.bytes("ch36").sent();
    long longBefore = source.bytes("ch44").sent();
    LongSupplier shortPath = () -> source.bytes("ch36").sent() - shortBefore;
    LongSupplier longPath = () -> source.bytes("ch44").sent() - longBefore;
    Wait.until(
        "the lone flow to carry 3 MB",
        () -> shortPath.getAsLong() + longPath.getAsLong() > 3_000_000);
    assertThat(Math.min(shortPath.getAsLong(), longPath.getAsLong())).isLessThan(500_000);
    return shortPath.getAsLong() > longPath.getAsLong() ? "ch44" : "ch36";
  }

  private static void awaitData(LabNode sender, String radio) {
    long before = sender.bytes(radio).sent();
    Wait.until("1 MB on " + radio, () -> sender.bytes(radio).sent() > before + 1_000_000);
  }
}
