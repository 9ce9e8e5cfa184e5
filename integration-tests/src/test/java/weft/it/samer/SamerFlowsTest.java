package weft.it.samer;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.lab.demo.SamerDemo.ENDLESS;
import static weft.lab.demo.SamerDemo.PAYLOAD;
import static weft.lab.demo.SamerDemo.awaitNewFlows;

import java.time.Duration;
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
class SamerThroughputTest {
  @RegisterExtension static final Labs LABS = new Labs();

  @BeforeAll
  static void needIperf() {
    Needs.tools(Tool.IPERF3);
  }

  @Test
  void aSecondFlowTakesTheLongerPathOfFigure2WhileTheFirstStays() {
    Lab lab = LABS.start(SamerDemo.figure2(), LabOptions.DEFAULT.reportAirtime());
    LabNode source = lab.node("s");
    Machine client = lab.machine("client");
    lab.awaitConnected();
    client.awaitReach("server");

    inOneOfFourRuns(
        () -> {
          awaitNewFlows(source, "server", "w");
          try (Transfer first = client.send("server", ENDLESS)) {
            assertStaysOnTheShortPath(source);
            try (Transfer second = client.send("server", ENDLESS)) {
              assertGoodput(12, () -> lab.machine("server").bytes("eth0").received());
            }
          }
        });

    // The router's own sockets cache their routes, which must not make their flows look idle.
    inOneOfFourRuns(
        () -> {
          awaitNewFlows(source, "d", "w");
          try (Transfer own = source.send("d", ENDLESS)) {
            assertStaysOnTheShortPath(source);
          }
        });
  }

  @Test
  void eightFlowsFillTwoChannelsToOneNeighbor() {
    Topology pair = Topology.empty().mode("samer");
    for (int channel : List.of(1, 36)) {
      pair = pair.link("a", "b", channel).airtime(Channel.ofNumber(channel), SamerDemo.airtime(10));
    }
    Lab lab = LABS.start(pair, LabOptions.DEFAULT.reportAirtime());
    LabNode sender = lab.node("a");
    LabNode receiver = lab.node("b");
    lab.awaitConnected();
    Wait.until(
        "both radios to be in use",
        () -> sender.show("routes").get("routes").where("destination", "10.77.0.2/32").size() == 2);

    inOneOfFourRuns(
        () -> {
          try (Transfer flows = sender.send("b", ENDLESS.flows(8))) {
            assertGoodput(
                17, () -> receiver.bytes("ch1").received() + receiver.bytes("ch36").received());
          }
        });
  }

  /** Watches a lone flow for 3 MB, which is well past the kernel's idle time. */
  private static void assertStaysOnTheShortPath(LabNode source) {
    long shortPath = source.bytes("ch36").sent();
    long longPath = source.bytes("ch44").sent();
    Wait.until(
        "the lone flow to carry 3 MB",
        () ->
            source.bytes("ch36").sent() + source.bytes("ch44").sent()
                > shortPath + longPath + 3_000_000);
    assertThat(source.bytes("ch44").sent() - longPath).isLessThan(200_000);
  }

  /** Payload must arrive at this rate for two seconds on end; slow start may come first. */
  private static void assertGoodput(double mbit, LongSupplier frameBytes) {
    double carried = 0;
    for (int window = 0; window < 4 && carried < mbit; window++) {
      long start = System.nanoTime();
      long before = frameBytes.getAsLong();
      Wait.pause(Duration.ofSeconds(2));
      carried = (frameBytes.getAsLong() - before) * PAYLOAD * 8e3 / (System.nanoTime() - start);
      System.out.printf("%.1f Mbit/s of payload, to reach %.0f%n", carried, mbit);
    }
    assertThat(carried).isGreaterThanOrEqualTo(mbit);
  }

  /** The kernel's hash is seeded at random, and in one run of a hundred puts all flows together. */
  private static void inOneOfFourRuns(Runnable run) {
    for (int failed = 0; failed < 3; failed++) {
      try {
        run.run();
        return;
      } catch (AssertionError missed) {
        System.out.println("running again after:" + missed.getMessage());
      }
    }
    run.run();
  }
}
