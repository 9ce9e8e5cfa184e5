package weft.it.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.app.control.Json;
import weft.it.support.Figures;
import weft.it.support.Labs;
import weft.it.support.Needs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.Launcher;
import weft.lab.sim.scenario.ScenarioFile;
import weft.lab.system.Job;
import weft.lab.system.Output;
import weft.lab.system.Tool;
import weft.lab.traffic.Load;
import weft.lab.traffic.PingStream;
import weft.lab.traffic.Transfer;

/**
 * {@code weft sim} as a user runs it, and its radio model beside real daemons on the same files.
 */
class SimulatorTest {
  @RegisterExtension static final Labs LABS = new Labs();

  private static final String MEASURES =
      "it measures, so it needs a quiet machine and -Dsim.emulate";

  @TempDir Path out;

  private Output sim(String... arguments) {
    List<String> command =
        new ArrayList<>(List.of(Launcher.path().toString(), "sim", "--out", out.toString()));
    command.addAll(List.of(arguments));
    // The quick compiler alone suits runs this short.
    return Job.run(command, Map.of("WEFT_JAVA_OPTS", "-XX:TieredStopAtLevel=1"));
  }

  private static String file(String name) {
    return Needs.checkout().resolve("lab/examples/checks/" + name + ".conf").toString();
  }

  private Json simulated(String name) {
    Json result = Json.parse(sim("--scenario", file(name), "--json").checked());
    return result.get("scenarios").list().get(0).get("results").list().get(0).get("figures");
  }

  private static Lab emulated(String name) {
    Needs.tools(Tool.IPERF3);
    Lab lab = LABS.start(ScenarioFile.topology(file(name), 1));
    lab.awaitConnected();
    return lab;
  }

  private static void compare(String what, Json simulated, String figure, double emulated) {
    double model =
        Figures.note(what + ", simulated", simulated.get(figure).get("mean").number(), figure);
    assertThat(model)
        .isCloseTo(Figures.note(what + ", emulated", emulated, figure), withinPercentage(20));
  }

  private static double medianMillis(PingStream pings) {
    List<Duration> times = pings.stop().roundTrips().stream().sorted().toList();
    return times.get(times.size() / 2).toNanos() / 1e6;
  }

  /** The expected figures follow from the files' rates, queues and losses by arithmetic. */
  @ParameterizedTest
  @CsvSource({
    // Half of 20 Mbit/s, of which 1448 bytes in 1514 and half an acknowledgement are payload.
    "one-channel, throughputMbit=9.36",
    // 4 Mbit/s carry 1400 bytes in 1442, and 32 such frames wait in the queue.
    "bottleneck, throughputMbit=3.88 lossPercent=51.5 delayMs=92.3",
    "lossy, lossPercent=28 delayMs=25"
  })
  void theModelGivesWhatTheLinksAllow(String name, String expected) {
    Json model = simulated(name);
    for (String figure : expected.split(" ")) {
      String[] pair = figure.split("=");
      assertThat(model.get(pair[0]).get("mean").number())
          .as(pair[0])
          .isCloseTo(Double.parseDouble(pair[1]), withinPercentage(5));
    }
  }

  @Test
  @EnabledIfSystemProperty(named = "sim.emulate", matches = "true", disabledReason = MEASURES)
  void tcpOverTwoHopsOfOneChannel() {
    Json model = simulated("one-channel");
    compare(
        "one channel",
        model,
        "throughputMbit",
        emulated("one-channel").node("a").send("c", Load.tcp(4)).result().mbit());
  }

  @Test
  @EnabledIfSystemProperty(named = "sim.emulate", matches = "true", disabledReason = MEASURES)
  void udpIntoABottleneck() {
    Json model = simulated("bottleneck");
    Lab lab = emulated("bottleneck");
    Transfer stream = lab.node("a").send("c", Load.udp(8, 4)).awaitStart();
    // The way back is empty, so a ping's round trip is the queue's delay.
    double delay = medianMillis(lab.node("a").ping("c").awaitSent(300));
    Transfer.Result result = stream.result();
    compare("bottleneck", model, "throughputMbit", result.mbit());
    compare("bottleneck", model, "lossPercent", 100 * result.loss());
    compare("bottleneck", model, "delayMs", delay);
  }

  @Test
  @EnabledIfSystemProperty(named = "sim.emulate", matches = "true", disabledReason = MEASURES)
  void udpOverSlowLossyLinks() {
    Json model = simulated("lossy");
    Lab lab = emulated("lossy");
    // iperf3 opens a UDP stream with one datagram each way, so pings stand in for it here.
    PingStream stream = lab.node("a").ping("c", 200).awaitSent(800);
    double bothWays = stream.stop().loss();
    compare("lossy", model, "lossPercent", 100 * (1 - Math.sqrt(1 - bothWays)));
    compare("lossy", model, "delayMs", medianMillis(stream) / 2);
  }

  @Test
  void aSeedGivesTheSameBytesInAnotherProcess(@TempDir Path folder) throws IOException {
    Path scenario =
        Files.writeString(
            folder.resolve("all.conf"),
            """
            field { width = 500, height = 400, nodes = 10, channels = [1, 6, 11], radios = 2, moving = 2, speed = 15 }
            radio.loss = 5%, gateways = 2, warm-up = 3 s, duration = 3 s
            primary-users = [{ count = 3, range = 100, on = 1 s, off = 2 s }]
            flows = [{ count = 3, to = internet, rate = 1Mbit/s, reserve = on }, { count = 2 }]
            modes = [olsr, ett, libra, libra-two-hop, slca, samer, racarp, hops, wcett, optimum]
            """);
    String first = sim("--scenario", scenario.toString(), "--seed", "5", "--json").checked();
    assertThat(
            sim("--scenario", scenario.toString(), "--seed", "5", "--json", "--jobs", "1")
                .checked())
        .isEqualTo(first);
    assertThat(out.resolve("sim.json")).hasContent(first);
    assertThat(out.resolve("sim.html")).content().contains("<svg");
    assertThat(Json.parse(first).get("scenarios").list().get(0).get("results").list()).hasSize(10);
  }

  @Test
  void aWrongModeIsRefusedInOneLine() {
    Output refused = sim("--scenario", "slca", "--mode", "ett,scla");
    assertThat(refused.exitCode()).isEqualTo(2);
    assertThat(refused.stderr().lines())
        .singleElement()
        .asString()
        .contains("did you mean \"slca\"");
  }
}
