package weft.it.libra;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.extension.RegisterExtension;
import weft.it.support.Labs;
import weft.it.support.Needs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabOptions;
import weft.lab.system.Job;
import weft.lab.system.Tool;
import weft.lab.system.Wait;
import weft.lab.topology.Topology;
import weft.lab.traffic.Load;

/** A ring on two channels with measured rates. All ways across it tie, and TCP fills one. */
@EnabledIfSystemProperty(
    named = "libra.steady",
    matches = "[0-9]+",
    disabledReason = "it takes as many seconds as -Dlibra.steady says")
class SteadyRoutesTest {
  @RegisterExtension static final Labs LABS = new Labs();

  @Test
  @Timeout(value = 1, unit = TimeUnit.HOURS)
  void steadyTrafficChangesNoRoute() {
    Needs.tools(Tool.IPERF3);
    Topology ring =
        Topology.empty().chain(1, "a", "b", "c", "d", "a").chain(6, "a", "b", "c", "d", "a");
    Lab lab =
        LABS.start(
            ring.airtime(1, 20).airtime(6, 20).mode("libra"), LabOptions.DEFAULT.measureRates());
    lab.awaitConnected();
    Wait.pause(Duration.ofSeconds(30));
    List<Job> monitors =
        lab.nodes().stream()
            .map(node -> node.spawn(List.of("ip", "-ts", "monitor", "route", "rule", "nexthop")))
            .toList();
    double mbit =
        lab.node("a").send("c", Load.tcp(Integer.getInteger("libra.steady"))).result().mbit();

    System.out.printf("TCP carried %.1f Mbit/s%n", mbit);
    assertThat(monitors).allMatch(Job::running);
    assertThat(monitors.stream().map(Job::output)).as(lab::describe).containsOnly("");
    assertThat(mbit).isPositive();
  }
}
