package weft.it.radio;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import weft.app.control.Json;
import weft.it.support.Alongside;
import weft.it.support.Figures;
import weft.it.support.Labs;
import weft.it.support.Needs;
import weft.lab.mesh.Lab;
import weft.lab.mesh.LabNode;
import weft.lab.system.Job;
import weft.lab.system.Tool;
import weft.lab.system.Wait;
import weft.lab.topology.Topology;
import weft.lab.traffic.Capture;

/** Sensors on a real daemon: they silence its radio, and their failures disturb nothing. */
@Alongside
class SensorsTest {
  @RegisterExtension static final Labs LABS = new Labs();

  /** Channel 1 at the given level, between two quiet stretches. */
  private static final String SWEEP =
      "2026-01-01, 12:00:00, 2382000000, 2402000000, 20000000, 8, -90\n"
          + "2026-01-01, 12:00:00, 2402000000, 2422000000, 20000000, 8, %d\n"
          + "2026-01-01, 12:00:00, 2422000000, 2442000000, 20000000, 8, -90\n";

  @TempDir Path folder;

  private String sensor(String name, String script) throws IOException {
    Path file = Files.writeString(folder.resolve(name), "echo $$ >> $0.pids\n" + script);
    return "sdr.sensors.%s.command = [sh, \"%s\"]\n".formatted(name, file);
  }

  private List<String> starts(String name) {
    try {
      return Files.readAllLines(folder.resolve(name + ".pids"));
    } catch (IOException notYet) {
      return List.of();
    }
  }

  /** An orphan stays a zombie in a container whose first process reaps nothing. */
  private static boolean alive(String pid) {
    try {
      return !Files.readString(Path.of("/proc", pid, "status")).contains("(zombie)");
    } catch (IOException gone) {
      return false;
    }
  }

  @Test
  void sensorsThatDieOrHangAreRestartedWhileHellosGoOn() throws IOException {
    Needs.tools(Tool.TSHARK);
    String sweep = "printf '" + SWEEP.formatted(-90) + "'\n";
    Lab lab = LABS.build(Topology.empty().link("a", "b", 1).config("olsr.hello-interval = 500 ms"));
    LabNode a = lab.node("a");
    a.configure(
        "sdr.timeout = 1 s\n"
            + sensor("dies", sweep + "echo unplugged >&2; exit 1")
            + sensor("hangs", sweep + "trap '' TERM; exec sleep 600"));
    Capture hellos = lab.node("b").capture("ch1", "udp port 698 and src " + a.address());
    lab.startDaemons();
    Wait.until(
        "four starts of each", () -> starts("dies").size() >= 4 && starts("hangs").size() >= 4);

    List<Double> times =
        hellos.tshark("olsr.message_type == 201", "frame.time_relative").stream()
            .map(Double::valueOf)
            .toList();
    assertThat(times).hasSizeGreaterThan(5);
    // A daemon that waited for the hung sensor would pause for its timeout and its grace, 1.5 s.
    double longest =
        IntStream.range(1, times.size())
            .mapToDouble(i -> times.get(i) - times.get(i - 1))
            .max()
            .orElseThrow();
    Figures.note("longest pause between hellos", longest, "s");
    assertThat(a.log()).contains("sh ended with status 1: unplugged", "no sweep row for 1 s");
    assertThat(starts("hangs").subList(0, 3)).noneMatch(SensorsTest::alive);
    a.awaitReach("b");

    int before = starts("hangs").size();
    a.stop();
    a.start();
    Wait.until("a sensor of the new daemon", () -> starts("hangs").size() > before);
    a.kill();
    Wait.until("no child", () -> starts("hangs").stream().noneMatch(SensorsTest::alive));
  }

  @Test
  void aSteadySignalInALicensedBandMovesTrafficOffItsChannelWhileItLasts() throws IOException {
    Path air = Files.writeString(folder.resolve("air"), SWEEP.formatted(-90));
    Lab lab =
        LABS.build(
            Topology.empty()
                .link("a", "b", 1)
                .link("a", "b", 36)
                .config("interfaces.ch36.cost-factor = 5"));
    LabNode a = lab.node("a");
    a.configure(
        sensor("roof", "while cat " + air + "; do sleep 0.1; done")
            + "sdr.primary { bands = 1, hold = 500 ms }");
    lab.startDaemons();
    awaitDevice(a, "ch1");

    Files.writeString(air, SWEEP.formatted(-60));
    awaitDevice(a, "ch36");
    List<Json> alarms = a.show("spectrum").get("readings").where("figure", "primary");
    assertThat(alarms)
        .singleElement()
        .satisfies(row -> assertThat(row.get("source").text()).isEqualTo("sdr:roof"));
    a.awaitReach("b");

    Files.writeString(air, SWEEP.formatted(-90));
    awaitDevice(a, "ch1");
  }

  @Test
  void decodePrintsTheMessagesOnALiveInterface() {
    Lab lab = LABS.start(Topology.empty().link("a", "b", 1).config("olsr.hello-interval = 500 ms"));
    String printed = lab.node("a").run("weft", "decode", "ch1", "--count", "8").checked();
    assertThat(printed.lines())
        .hasSize(8)
        .allMatch(line -> line.matches("[0-9:.]+ 10\\.77\\.0\\.[12] > .*"));
    assertThat(printed).doesNotContain("malformed");
  }

  /** The counts are tshark's. */
  @Test
  void decodeReadsAodvInWifiFramesWithAPluginsDissector() {
    String weft = Needs.checkout().resolve("packaging/target/weft/bin/weft").toString();
    String file = Needs.sharedData("aodv/ns3-aodv-chain-1.pcap").toString();
    assertThat(
            Job.run(weft, "decode", "--json", file)
                .checked()
                .lines()
                .collect(
                    Collectors.groupingBy(
                        line ->
                            Json.parse(line)
                                .get("message")
                                .get("type")
                                .text()
                                .toUpperCase(Locale.ROOT),
                        Collectors.counting())))
        .isEqualTo(Map.of("RREQ", 10L, "RREP", 22L, "RERR", 1L, "RREP-ACK", 1L));
  }

  private static void awaitDevice(LabNode from, String device) {
    Wait.until(
        "a route over " + device,
        () -> from.route("b").filter(hop -> hop.device().equals(device)).isPresent());
  }
}
